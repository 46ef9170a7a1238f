//! Builds a term from tokens by operator precedence, in one pass and with its stacks on the heap.

use super::lexer::{Token, TokenKind};
use crate::text::characters::is_word;
use crate::{Name, Operator, OperatorKind, Operators, SourceTerm, SourceTermKind, Span};

/// How many operator names in a row are looked at to tell an operator from an atom.
const LOOKAHEAD: usize = 6;

/// Why the token at [`TermParser::at`] cannot be taken.
pub(super) enum Problem {
    ExpectedTerm,
    ExpectedOperator,
    /// The token and the operator at this place could each take the other as an operand.
    Clash(Span),
    TooDeep,
    NumberTooLarge,
}

/// A finished term with its extent, brackets included.
struct ReadOperand {
    term: SourceTerm,
    extent: Span,
    depth: usize,
}

/// An operator that waits for its right operand.
struct Pending {
    name: Name,
    operator: Operator,
    span: Span,
    left: Option<ReadOperand>,
}

/// An open bracket.
pub(super) struct Frame {
    pub bracket: char,
    pub span: Span,
    functor: Option<(Name, Span)>,
    items: Vec<SourceTerm>,
    depth: usize,
    has_tail: bool,
    /// How many pending operators lie outside it.
    floor: usize,
}

impl Frame {
    pub fn closer(&self) -> char {
        match self.bracket {
            '(' => ')',
            '[' => ']',
            _ => '}',
        }
    }
}

pub(super) struct TermParser<'a> {
    /// Ends in a full stop or the end of the text.
    pub tokens: &'a [Token<'a>],
    pub at: usize,
    pub frames: Vec<Frame>,
    pub operators: &'a Operators,
    pub max_depth: usize,
    pending: Vec<Pending>,
    /// The latest different infix operators. Descriptions repeat two, whose names are then allocated once.
    recent_infixes: [Option<Name>; 2],
}

impl<'a> TermParser<'a> {
    pub fn new(tokens: &'a [Token<'a>], operators: &'a Operators, max_depth: usize) -> Self {
        Self {
            tokens,
            at: 0,
            frames: Vec::new(),
            operators,
            max_depth,
            pending: Vec::new(),
            recent_infixes: [None, None],
        }
    }

    /// Reads up to the last token.
    pub fn parse(&mut self) -> Result<SourceTerm, Problem> {
        let mut operand = self.operand()?;
        loop {
            let token = &self.tokens[self.at];
            let frame = self.frames.last();
            let in_list = frame.is_some_and(|frame| frame.bracket == '[');
            let in_arguments = frame.is_some_and(|frame| frame.functor.is_some());
            operand = match token.kind {
                TokenKind::Stop | TokenKind::End if frame.is_none() => return Ok(self.reduce_all(operand)?.term),
                TokenKind::Mark(mark) if frame.is_some_and(|frame| frame.closer() == mark) => self.close(operand)?,
                TokenKind::Mark(mark @ (',' | '|')) if in_list || (in_arguments && mark == ',') => {
                    self.separate(operand, mark)?
                }
                TokenKind::Mark(',') => {
                    self.infix(operand, ",", Operator { priority: 1000, kind: OperatorKind::Xfy })?
                }
                TokenKind::Mark('|') => {
                    self.infix(operand, ";", Operator { priority: 1100, kind: OperatorKind::Xfy })?
                }
                _ => {
                    let name = token.name().ok_or(Problem::ExpectedOperator)?;
                    match (self.operators.infix(name), self.operators.postfix(name)) {
                        (Some(infix), None) => self.infix(operand, name, infix)?,
                        (Some(infix), _) if self.fits_operand(self.at + 1, LOOKAHEAD) => {
                            self.infix(operand, name, infix)?
                        }
                        (_, Some(postfix)) => self.postfix(operand, name, postfix)?,
                        (None, None) => return Err(Problem::ExpectedOperator),
                    }
                }
            };
        }
    }

    /// Takes prefix operators and opening brackets up to the first complete term.
    fn operand(&mut self) -> Result<ReadOperand, Problem> {
        loop {
            if self.frames.len() > self.max_depth || self.pending.len() > self.max_depth {
                return Err(Problem::TooDeep);
            }
            let token = &self.tokens[self.at];
            let negative = self.is_sign(self.at);
            self.at += usize::from(negative);
            let kind = match &self.tokens[self.at].kind {
                TokenKind::Var(name) => SourceTermKind::Var((*name).into()),
                TokenKind::Text(text) => SourceTermKind::Text((**text).into()),
                TokenKind::Float(value) => SourceTermKind::Float(if negative { -value } else { *value }),
                TokenKind::Int(value) => {
                    let value = i128::from(*value) * if negative { -1 } else { 1 };
                    SourceTermKind::Int(value.try_into().map_err(|_| Problem::NumberTooLarge)?)
                }
                TokenKind::Mark(open @ ('(' | '[' | '{')) => match (open, &self.tokens[self.at + 1].kind) {
                    ('[', TokenKind::Mark(']')) | ('{', TokenKind::Mark('}')) => {
                        self.at += 1;
                        let name = if *open == '[' { "[]" } else { "{}" };
                        if self.is_functor(self.at) {
                            self.at += 1;
                            self.open('(', Some((name.into(), token.span)));
                            continue;
                        }
                        SourceTermKind::Atom(name.into())
                    }
                    _ => {
                        self.open(*open, None);
                        continue;
                    }
                },
                _ => {
                    let name = token.name().ok_or(Problem::ExpectedTerm)?;
                    if self.is_functor(self.at) {
                        self.at += 1;
                        self.open('(', Some((name.into(), token.span)));
                        continue;
                    }
                    if let Some(operator) = self.prefix_operator() {
                        self.pending.push(Pending { name: name.into(), operator, span: token.span, left: None });
                        self.at += 1;
                        continue;
                    }
                    SourceTermKind::Atom(name.into())
                }
            };
            let span = through(token.span, self.tokens[self.at].span);
            self.at += 1;
            return Ok(ReadOperand { term: SourceTerm { kind, span }, extent: span, depth: 0 });
        }
    }

    /// The token after `index`, if no layout comes between.
    fn touching(&self, index: usize) -> Option<&TokenKind<'a>> {
        self.tokens.get(index + 1).filter(|next| next.span.start == self.tokens[index].span.end).map(|next| &next.kind)
    }

    fn is_functor(&self, index: usize) -> bool {
        matches!(self.touching(index), Some(TokenKind::Mark('(')))
    }

    fn is_sign(&self, index: usize) -> bool {
        matches!(self.tokens[index].kind, TokenKind::Name("-"))
            && matches!(self.touching(index), Some(TokenKind::Int(_) | TokenKind::Float(_)))
    }

    /// The current token as a prefix operator, unless it is meant as an atom.
    fn prefix_operator(&self) -> Option<Operator> {
        let TokenKind::Name(name) = self.tokens[self.at].kind else { return None };
        let operator = self.operators.prefix(name)?;
        let next = self.at + 1;
        if !self.fits_operand(next, LOOKAHEAD) {
            return None;
        }
        let TokenKind::Name(following) = self.tokens[next].kind else { return Some(operator) };
        let Some(infix) = self.operators.infix(following) else { return Some(operator) };
        if self.is_sign(next) || !self.fits_operand(next + 1, LOOKAHEAD) {
            return Some(operator);
        }
        // Both readings go on. Words such as `lex` and `gen` are far more often names than commands.
        let is_name = name.starts_with(is_word) && name != "a_";
        let is_call =
            self.is_functor(next) && following.starts_with(is_word) && (infix.priority < 1100 || name == "fun");
        (!is_name || is_call).then_some(operator)
    }

    /// Whether the tokens from `index` can start an operand.
    fn fits_operand(&self, index: usize, budget: usize) -> bool {
        match self.tokens[index].kind {
            TokenKind::Name(name) if budget > 0 && !self.is_functor(index) && !self.is_sign(index) => {
                !self.operators.contains(name)
                    || self.fits_operator(index + 1, budget - 1)
                    || (self.operators.prefix(name).is_some() && self.fits_operand(index + 1, budget - 1))
            }
            TokenKind::Mark(mark) => matches!(mark, '(' | '[' | '{'),
            TokenKind::Stop | TokenKind::End => false,
            _ => true,
        }
    }

    /// Whether the tokens from `index` can follow an operand.
    fn fits_operator(&self, index: usize, budget: usize) -> bool {
        let token = &self.tokens[index];
        match token.name() {
            Some(name) => {
                self.operators.postfix(name).is_some()
                    || (self.operators.infix(name).is_some() && self.fits_operand(index + 1, budget))
            }
            None => {
                matches!(token.kind, TokenKind::Stop | TokenKind::End | TokenKind::Mark(')' | ']' | '}' | ',' | '|'))
            }
        }
    }

    fn infix(&mut self, left: ReadOperand, name: &str, operator: Operator) -> Result<ReadOperand, Problem> {
        let left = Some(self.reduce_for(left, name, operator)?);
        let name = self.infix_name(name);
        self.pending.push(Pending { name, operator, span: self.tokens[self.at].span, left });
        self.at += 1;
        self.operand()
    }

    fn infix_name(&mut self, name: &str) -> Name {
        let known = self.recent_infixes.iter().flatten().find(|recent| ***recent == *name).cloned();
        known.unwrap_or_else(|| {
            self.recent_infixes.swap(0, 1);
            self.recent_infixes[0].insert(name.into()).clone()
        })
    }

    fn postfix(&mut self, operand: ReadOperand, name: &str, operator: Operator) -> Result<ReadOperand, Problem> {
        let operand = self.reduce_for(operand, name, operator)?;
        let span = through(operand.extent, self.tokens[self.at].span);
        let done = self.finish(SourceTerm::compound(name, vec![operand.term], span), span, operand.depth + 1)?;
        self.at += 1;
        Ok(done)
    }

    fn innermost_pending(&self) -> Option<&Pending> {
        self.pending[self.frames.last().map_or(0, |frame| frame.floor)..].last()
    }

    /// Applies the pending operators that bind tighter than the operator `name`, to give its left operand.
    fn reduce_for(&mut self, mut operand: ReadOperand, name: &str, operator: Operator) -> Result<ReadOperand, Problem> {
        while let Some(top) = self.innermost_pending() {
            // ALE 3.2 gives `:` and `goal` one priority, but a goal never belongs to a feature's value.
            let ends_description = name == "goal" && &*top.name == ":";
            if operator.priority <= top.operator.right() && !ends_description {
                break;
            }
            if let Some(left) = &top.left
                && top.operator.priority > operator.left()
                && !ends_description
            {
                // What follows `goal` or a keyword such as `goal>` can only belong to it.
                if &*top.name == "goal" || (&*top.name == ">" && matches!(left.term.kind, SourceTermKind::Atom(_))) {
                    break;
                }
                return Err(Problem::Clash(top.span));
            }
            operand = self.reduce(operand)?;
        }
        Ok(operand)
    }

    fn reduce_all(&mut self, mut operand: ReadOperand) -> Result<ReadOperand, Problem> {
        while self.innermost_pending().is_some() {
            operand = self.reduce(operand)?;
        }
        Ok(operand)
    }

    fn reduce(&mut self, right: ReadOperand) -> Result<ReadOperand, Problem> {
        let Some(Pending { name, span, left, .. }) = self.pending.pop() else { return Ok(right) };
        let (start, depth, args) = match left {
            Some(left) => (left.extent, left.depth.max(right.depth), vec![left.term, right.term]),
            None => (span, right.depth, vec![right.term]),
        };
        let span = through(start, right.extent);
        self.finish(SourceTerm { kind: SourceTermKind::Compound(name, args), span }, span, depth + 1)
    }

    fn finish(&self, term: SourceTerm, extent: Span, depth: usize) -> Result<ReadOperand, Problem> {
        if depth > self.max_depth { Err(Problem::TooDeep) } else { Ok(ReadOperand { term, extent, depth }) }
    }

    fn open(&mut self, bracket: char, functor: Option<(Name, Span)>) {
        let span = self.tokens[self.at].span;
        let floor = self.pending.len();
        self.frames.push(Frame { bracket, span, functor, items: Vec::new(), depth: 0, has_tail: false, floor });
        self.at += 1;
    }

    fn separate(&mut self, operand: ReadOperand, mark: char) -> Result<ReadOperand, Problem> {
        let item = self.reduce_all(operand)?;
        let frame = self.frames.last_mut().filter(|frame| !frame.has_tail).ok_or(Problem::ExpectedOperator)?;
        frame.items.push(item.term);
        frame.depth = frame.depth.max(item.depth);
        frame.has_tail = mark == '|';
        self.at += 1;
        self.operand()
    }

    fn close(&mut self, operand: ReadOperand) -> Result<ReadOperand, Problem> {
        let last = self.reduce_all(operand)?;
        let Frame { bracket, span, functor, mut items, depth, has_tail, .. } =
            self.frames.pop().ok_or(Problem::ExpectedOperator)?;
        let span = through(functor.as_ref().map_or(span, |&(_, span)| span), self.tokens[self.at].span);
        let depth = depth.max(last.depth) + usize::from(bracket != '(' || functor.is_some());
        let term = match (bracket, functor) {
            ('(', None) => last.term,
            ('{', _) => SourceTerm::compound("{}", vec![last.term], span),
            (_, Some((name, _))) if &*name == "." && items.len() == 1 => SourceTerm::list(items, Some(last.term), span),
            _ if has_tail => SourceTerm::list(items, Some(last.term), span),
            (_, functor) => {
                items.push(last.term);
                match functor {
                    Some((name, _)) => SourceTerm { kind: SourceTermKind::Compound(name, items), span },
                    None => SourceTerm::list(items, None, span),
                }
            }
        };
        let done = self.finish(term, span, depth)?;
        self.at += 1;
        Ok(done)
    }
}

fn through(first: Span, last: Span) -> Span {
    Span { end: last.end, ..first }
}
