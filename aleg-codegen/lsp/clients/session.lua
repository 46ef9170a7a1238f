-- What a user would do in the buffer `bär ---> nomne, maß:größe.`

local function await(what, condition)
  assert(vim.wait(30000, condition, 20), "no " .. what)
end

local function move_to(text)
  vim.api.nvim_win_set_cursor(0, { 1, vim.fn.getline(1):find(text, 1, true) - 1 })
end

local function session()
  await("diagnostic", function() return #vim.diagnostic.get(0) == 1 end)
  local mistake = vim.diagnostic.get(0)[1]
  assert(vim.fn.getline(1):sub(mistake.col + 1, mistake.end_col) == "nomne", "the diagnostic is misplaced")

  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  move_to("nomne")
  vim.lsp.buf.code_action()
  await("quick fix", function() return #vim.diagnostic.get(0) == 0 end)

  move_to("größe")
  vim.lsp.buf.rename("höhe")
  await("rename", function() return vim.fn.getline(1):find("höhe") ~= nil end)
  vim.cmd("wall")

  move_to("maß")
  vim.lsp.buf.definition()
  await("jump", function() return vim.fn.expand("%:t") == "signature" end)
  assert(vim.fn.getline("."):sub(vim.fn.col(".")) == "maß:höhe", "the definition is misplaced")
end

local has_passed, failure = pcall(session)
io.stderr:write(failure or "", "\n")
vim.cmd(has_passed and "qall!" or "cquit")
