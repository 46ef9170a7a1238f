//! The operator tables of Prolog, ALE and TRALE.

use crate::Name;
use OperatorKind::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};
use ale_core::codec;

/// The language that a grammar is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// ALE 3.2, as its user's guide defines it.
    #[default]
    Ale,
    /// TRALE and ALE 4: other operator priorities, signature files, `*>`, `:=`, `fun` and `when/2`.
    Trale,
    /// DELPH-IN's TDL. Descriptions and goals that are given at run time are written as in ALE.
    Tdl,
}
codec!(
    enum Dialect {
        Ale,
        Trale,
        Tdl,
    }
);

/// Where an operator stands, and which of its operands (`y`) may have its own priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperatorKind {
    /// Infix, not associative.
    Xfx,
    /// Infix, grouping to the right.
    Xfy,
    /// Infix, grouping to the left.
    Yfx,
    /// Prefix, not repeatable.
    Fx,
    /// Prefix, repeatable.
    Fy,
    /// Postfix, not repeatable.
    Xf,
    /// Postfix, repeatable.
    Yf,
}
codec!(
    enum OperatorKind {
        Xfx,
        Xfy,
        Yfx,
        Fx,
        Fy,
        Xf,
        Yf,
    }
);

impl OperatorKind {
    /// The kind that `op/3` calls `name`.
    pub fn from_name(name: &str) -> Option<Self> {
        let kinds = [("xfx", Xfx), ("xfy", Xfy), ("yfx", Yfx), ("fx", Fx), ("fy", Fy), ("xf", Xf), ("yf", Yf)];
        kinds.into_iter().find(|&(own, _)| own == name).map(|(_, kind)| kind)
    }

    fn position(self) -> Position {
        match self {
            Fx | Fy => Position::Prefix,
            Xfx | Xfy | Yfx => Position::Infix,
            Xf | Yf => Position::Postfix,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Position {
    Prefix,
    Infix,
    Postfix,
}

/// One use of a name as an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    /// From 1 to 1200; lower binds tighter.
    pub priority: u16,
    /// Position and associativity.
    pub kind: OperatorKind,
}
codec!(struct Operator { priority, kind });

impl Operator {
    /// The highest priority of an unbracketed left operand.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.kind, Yfx | Yf))
    }

    /// The highest priority of an unbracketed right operand.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.kind, Xfy | Fy))
    }
}

/// The operators in force. The default is standard Prolog's.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Operators {
    dialect: Option<Dialect>,
    /// What `op/3` changed, sorted by name and position.
    declared: Vec<(Name, Operator)>,
}
codec!(struct Operators { dialect, declared });

impl Operators {
    /// Prolog's operators and the dialect's.
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), declared: Vec::new() }
    }

    /// The dialect whose operators these are.
    pub fn dialect(&self) -> Dialect {
        self.dialect.unwrap_or_default()
    }

    /// Declares an operator as `op/3` does: priority 0 removes it.
    pub fn add(&mut self, priority: u16, kind: OperatorKind, name: &str) {
        let operator = Operator { priority: priority.min(1200), kind };
        match self.search(name, kind.position()) {
            Ok(index) => self.declared[index] = (name.into(), operator),
            Err(index) => self.declared.insert(index, (name.into(), operator)),
        }
    }

    /// `name` as a prefix operator.
    pub fn prefix(&self, name: &str) -> Option<Operator> {
        self.lookup(name, Position::Prefix, || prefix(self.dialect, name))
    }

    /// `name` as an infix operator.
    pub fn infix(&self, name: &str) -> Option<Operator> {
        self.lookup(name, Position::Infix, || infix(self.dialect, name))
    }

    /// `name` as a postfix operator.
    pub fn postfix(&self, name: &str) -> Option<Operator> {
        self.lookup(name, Position::Postfix, || None)
    }

    /// Whether `name` is an operator of any kind.
    pub fn contains(&self, name: &str) -> bool {
        self.infix(name).or_else(|| self.prefix(name)).or_else(|| self.postfix(name)).is_some()
    }

    fn search(&self, name: &str, position: Position) -> Result<usize, usize> {
        self.declared.binary_search_by(|(own, operator)| (&**own, operator.kind.position()).cmp(&(name, position)))
    }

    fn lookup(&self, name: &str, position: Position, built_in: impl FnOnce() -> BuiltIn) -> Option<Operator> {
        match self.search(name, position) {
            Ok(index) => {
                let (_, operator) = self.declared[index];
                (operator.priority > 0).then_some(operator)
            }
            Err(_) => built_in().map(|(priority, kind)| Operator { priority, kind }),
        }
    }
}

type BuiltIn = Option<(u16, OperatorKind)>;

fn prefix(dialect: Option<Dialect>, name: &str) -> BuiltIn {
    let ale = matches!(dialect, Some(Dialect::Ale | Dialect::Tdl));
    let trale = dialect == Some(Dialect::Trale);
    Some(match name {
        ":-" | "?-" => (1200, Fx),
        "dynamic" | "discontiguous" | "multifile" | "initialization" | "meta_predicate" | "public" | "volatile"
        | "mode" | "block" => (1150, Fx),
        "\\+" => (900, Fy),
        "-" | "+" | "\\" => (200, Fy),
        _ if dialect.is_none() => return None,
        "semantics" if ale => (1175, Fx),
        "empty" if ale => (1150, Fx),
        "a_" if ale => (375, Fx),
        "semantics" | "empty" | "mgsat" => (1125, Fx),
        "macro" | "query" | "rule" | "lex_rule" | "show_clause" | "rec" | "lex" | "gen" => (1100, Fx),
        "show_type" => (800, Fx),
        "=\\=" => (775, Fx),
        "a_" => (600, Fx),
        "no_write_type" | "no_write_feat" => (500, Fx),
        "@" => (375, Fx),
        "fun" | "ext" if trale => (1125, Fx),
        "<<<" | ">>>" if trale => (700, Fx),
        "write_type" | "write_feat" if trale => (500, Fx),
        _ => return None,
    })
}

fn infix(dialect: Option<Dialect>, name: &str) -> BuiltIn {
    let ale = matches!(dialect, Some(Dialect::Ale | Dialect::Tdl));
    let trale = dialect == Some(Dialect::Trale);
    Some(match name {
        "," => (1000, Xfy),
        ":" if ale => (800, Xfy),
        ":" => (550, Xfy),
        ":-" | "-->" => (1200, Xfx),
        ";" => (1100, Xfy),
        "->" | "*->" => (1050, Xfy),
        "=" | "\\=" | "==" | "\\==" | "@<" | "@>" | "@=<" | "@>=" | "=.." | "is" | "=:=" | "=\\=" | "<" | ">"
        | "=<" | ">=" | "=@=" | "\\=@=" => (700, Xfx),
        "+" | "-" | "/\\" | "\\/" | "xor" => (500, Yfx),
        "*" | "/" | "//" | "mod" | "rem" | "div" | "<<" | ">>" => (400, Yfx),
        "**" => (200, Xfx),
        "^" => (200, Xfy),
        _ if dialect.is_none() => return None,
        "rule" | "lex_rule" if ale => (1175, Xfx),
        "morphs" if ale => (1160, Xfx),
        "--->" | "macro" | "+++>" | "===>" | "if" if ale => (1150, Xfx),
        "**>" if ale => (1125, Xfx),
        "then" if ale => (1125, Xfy),
        "sub" | "cons" if ale => (900, Xfx),
        "intro" if ale => (800, Xfx),
        "rule" | "lex_rule" | "--->" | "macro" | "+++>" | "sub" | "cons" => (1125, Xfx),
        "===>" => (1120, Xfx),
        "morphs" | "intro" => (1115, Xfx),
        "if" => (1110, Xfx),
        "**>" => (1105, Xfx),
        "when" => (950, Xfx),
        "becomes" => (900, Xfx),
        "goal" => (800, Xfx),
        "=@" => (700, Xfx),
        "forall" | "forall_hook" if trale => (1135, Xfx),
        "do" if trale => (1130, Xfx),
        "===" if trale => (1130, Xfx),
        "*>" | ":=" | ":==" | "~~>" | "##" if trale => (1125, Xfx),
        "became" if trale => (900, Xfx),
        "<<<" if trale => (700, Xfx),
        _ => return None,
    })
}
