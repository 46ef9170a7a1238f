//! Arithmetic on 64-bit integers and floats. A result that does not fit is an error.

use super::errors::{about, evaluation, expected, raise};
use super::support::Meter;
use super::{Indicator, PrologMachine};
use Numeric::{Float, Int};
use ale_core::store::{Atom, Cells, Ref, Value};
use std::cmp::Ordering;

/// How deep evaluation goes on the native stack, where it allocates nothing.
const SHALLOW: u32 = 8;

/// A number. A float is always finite.
#[derive(Clone, Copy, Debug)]
pub(super) enum Numeric {
    Int(i64),
    Float(f64),
}

impl Numeric {
    pub(super) fn as_float(self) -> f64 {
        match self {
            Int(value) => value as f64,
            Float(value) => value,
        }
    }

    /// Compares exactly, even where an integer has no float of its own.
    #[inline]
    pub(super) fn compare(self, other: Self) -> Ordering {
        let mixed =
            |a: i64, b: f64| (a as f64).partial_cmp(&b).map(|order| order.then(i128::from(a).cmp(&(b as i128))));
        let order = match (self, other) {
            (Int(a), Int(b)) => Some(a.cmp(&b)),
            (Float(a), Float(b)) => a.partial_cmp(&b),
            (Int(a), Float(b)) => mixed(a, b),
            (Float(a), Int(b)) => mixed(b, a).map(Ordering::reverse),
        };
        order.unwrap_or(Ordering::Equal)
    }

    pub(super) fn build(self, machine: &mut PrologMachine) -> Ref {
        match self {
            Int(value) => machine.int(value),
            Float(value) => machine.float(value),
        }
    }

    #[inline]
    pub(super) fn give(self, machine: &mut PrologMachine, term: Ref) -> Option<()> {
        if let Int(value) = self {
            return machine.give_integer(term, value);
        }
        let value = self.build(machine);
        machine.unify(term, value)
    }
}

/// Why a function has no value.
enum NoValue {
    Unknown,
    Evaluation(&'static str),
    Type(&'static str, Numeric),
}

type Computed = Result<Numeric, NoValue>;

const OVERFLOW: NoValue = NoValue::Evaluation("int_overflow");
const ZERO_DIVISOR: NoValue = NoValue::Evaluation("zero_divisor");
const UNDEFINED: NoValue = NoValue::Evaluation("undefined");

fn checked(value: Option<i64>) -> Computed {
    value.map(Int).ok_or(OVERFLOW)
}

fn finite(value: f64) -> Computed {
    match value {
        _ if value.is_finite() => Ok(Float(value)),
        _ if value.is_nan() => Err(UNDEFINED),
        _ => Err(NoValue::Evaluation("float_overflow")),
    }
}

fn whole(number: Numeric) -> Result<i64, NoValue> {
    if let Int(value) = number { Ok(value) } else { Err(NoValue::Type("integer", number)) }
}

fn rounded(number: Numeric, round: fn(f64) -> f64) -> Computed {
    if let Float(value) = number { checked((round(value) as i128).try_into().ok()) } else { Ok(number) }
}

fn shifted_left(value: i64, places: i64) -> Computed {
    match places {
        ..=0 => Ok(Int(value >> places.unsigned_abs().min(63))),
        _ => checked((i128::from(value) << places.min(64)).try_into().ok()),
    }
}

fn power(base: Numeric, exponent: Numeric, allows_fraction: bool) -> Computed {
    match (base, exponent) {
        _ if base.as_float() == 0.0 && exponent.as_float() < 0.0 => Err(ZERO_DIVISOR),
        (Int(unit @ (1 | -1)), Int(times)) => Ok(Int(if times % 2 == 0 { 1 } else { unit })),
        (Int(base), Int(times @ 0..)) => checked(base.checked_pow(times.min(64) as u32)),
        (Int(_), Int(_)) if !allows_fraction => Err(NoValue::Type("float", base)),
        _ => finite(base.as_float().powf(exponent.as_float())),
    }
}

fn constant(name: &str) -> Computed {
    Ok(match name {
        "pi" => Float(std::f64::consts::PI),
        "e" => Float(std::f64::consts::E),
        "epsilon" => Float(f64::EPSILON),
        "max_integer" => Int(i64::MAX),
        "min_integer" => Int(i64::MIN),
        _ => return Err(NoValue::Unknown),
    })
}

fn unary(name: &str, number: Numeric) -> Computed {
    let x = number.as_float();
    match (name, number) {
        ("+", _) => Ok(number),
        ("-", Int(value)) => checked(value.checked_neg()),
        ("-", _) => Ok(Float(-x)),
        ("abs", Int(value)) => checked(value.checked_abs()),
        ("abs", _) => Ok(Float(x.abs())),
        ("sign", Int(value)) => Ok(Int(value.signum())),
        ("sign", _) => Ok(Float(if x == 0.0 { x } else { x.signum() })),
        ("\\", _) => Ok(Int(!whole(number)?)),
        ("succ", _) => checked(whole(number)?.checked_add(1)),
        ("msb", _) => whole(number)?.checked_ilog2().map(|bit| Int(bit.into())).ok_or(UNDEFINED),
        ("float", _) => Ok(Float(x)),
        ("integer" | "round", _) => rounded(number, f64::round),
        ("truncate", _) => rounded(number, f64::trunc),
        ("floor", _) => rounded(number, f64::floor),
        ("ceiling", _) => rounded(number, f64::ceil),
        ("float_integer_part", _) => Ok(Float(x.trunc())),
        ("float_fractional_part", _) => Ok(Float(x.fract())),
        ("log" | "log2" | "log10", _) if x <= 0.0 => Err(UNDEFINED),
        _ => finite(match name {
            "sqrt" => x.sqrt(),
            "exp" => x.exp(),
            "log" => x.ln(),
            "log2" => x.log2(),
            "log10" => x.log10(),
            "sin" => x.sin(),
            "cos" => x.cos(),
            "tan" => x.tan(),
            "asin" => x.asin(),
            "acos" => x.acos(),
            "atan" => x.atan(),
            "sinh" => x.sinh(),
            "cosh" => x.cosh(),
            "tanh" => x.tanh(),
            _ => return Err(NoValue::Unknown),
        }),
    }
}

/// The common functions of two arguments are told by the atom's number, the rest by its name.
#[inline]
fn binary(machine: &PrologMachine, name: Atom, left: Numeric, right: Numeric) -> Computed {
    match (name, left, right) {
        (Atom::PLUS, Int(a), Int(b)) => checked(a.checked_add(b)),
        (Atom::MINUS, Int(a), Int(b)) => checked(a.checked_sub(b)),
        (Atom::TIMES, Int(a), Int(b)) => checked(a.checked_mul(b)),
        (Atom::PLUS, ..) => finite(left.as_float() + right.as_float()),
        (Atom::MINUS, ..) => finite(left.as_float() - right.as_float()),
        (Atom::TIMES, ..) => finite(left.as_float() * right.as_float()),
        (Atom::SLASH, ..) if right.as_float() == 0.0 => Err(ZERO_DIVISOR),
        (Atom::SLASH, Int(a), Int(b)) if a.wrapping_rem(b) == 0 => checked(a.checked_div(b)),
        (Atom::SLASH, ..) => finite(left.as_float() / right.as_float()),
        (Atom::QUOTIENT | Atom::MOD | Atom::REM | Atom::DIV, ..) => divide(name, whole(left)?, whole(right)?),
        (Atom::MIN, ..) => Ok(if left.compare(right).is_le() { left } else { right }),
        (Atom::MAX, ..) => Ok(if left.compare(right).is_ge() { left } else { right }),
        _ => rare_binary(machine.atom_name(name), left, right),
    }
}

fn divide(name: Atom, dividend: i64, divisor: i64) -> Computed {
    if divisor == 0 {
        return Err(ZERO_DIVISOR);
    }
    let remainder = dividend.wrapping_rem(divisor);
    let rounds_up = remainder != 0 && (remainder < 0) != (divisor < 0);
    match name {
        Atom::REM => Ok(Int(remainder)),
        Atom::MOD => Ok(Int(if rounds_up { remainder + divisor } else { remainder })),
        _ => checked(dividend.checked_div(divisor).map(|value| value - i64::from(rounds_up && name == Atom::DIV))),
    }
}

fn rare_binary(name: &str, left: Numeric, right: Numeric) -> Computed {
    let (x, y) = (left.as_float(), right.as_float());
    match name {
        "**" | "^" => power(left, right, name == "**"),
        "<<" => shifted_left(whole(left)?, whole(right)?),
        ">>" => shifted_left(whole(left)?, whole(right)?.saturating_neg()),
        "/\\" => Ok(Int(whole(left)? & whole(right)?)),
        "\\/" => Ok(Int(whole(left)? | whole(right)?)),
        "xor" => Ok(Int(whole(left)? ^ whole(right)?)),
        "gcd" => {
            let (mut a, mut b) = (whole(left)?.unsigned_abs(), whole(right)?.unsigned_abs());
            while b != 0 {
                (a, b) = (b, a % b);
            }
            checked(a.try_into().ok())
        }
        "atan" | "atan2" if x == 0.0 && y == 0.0 => Err(UNDEFINED),
        "atan" | "atan2" => finite(x.atan2(y)),
        "log" if x <= 0.0 || y <= 0.0 => Err(UNDEFINED),
        "log" => finite(y.ln() / x.ln()),
        "copysign" => Ok(Float(x.copysign(y))),
        _ => Err(NoValue::Unknown),
    }
}

#[inline]
fn apply(machine: &mut PrologMachine, name: Atom, args: &[Numeric]) -> Option<Numeric> {
    let outcome = match *args {
        [left, right] => binary(machine, name, left, right),
        [only] => unary(machine.atom_name(name), only),
        _ => constant(machine.atom_name(name)),
    };
    match outcome {
        Ok(number) => Some(number),
        Err(NoValue::Unknown) => {
            about(machine, "type_error", &["evaluable"], Indicator { name, arity: args.len() as u32 })
        }
        Err(NoValue::Evaluation(what)) => evaluation(machine, what),
        Err(NoValue::Type(kind, culprit)) => {
            let culprit = culprit.build(machine);
            expected(machine, kind, culprit)
        }
    }
}

/// The value of an expression.
#[inline]
pub(super) fn evaluate(machine: &mut PrologMachine, term: Ref) -> Option<Numeric> {
    evaluate_within(machine, term, SHALLOW)
}

#[inline(always)]
fn evaluate_within(machine: &mut PrologMachine, term: Ref, depth: u32) -> Option<Numeric> {
    match machine.value(term) {
        Value::Int(value) => Some(Int(value)),
        Value::Float(value) => Some(Float(value)),
        Value::Compound(name, arity @ 1..=2, at) if depth > 0 => evaluate_function(machine, name, arity, at, depth - 1),
        _ => evaluate_deep(machine, term),
    }
}

fn evaluate_function(machine: &mut PrologMachine, name: Atom, arity: u32, at: Ref, depth: u32) -> Option<Numeric> {
    let first = evaluate_within(machine, at.slot(1), depth)?;
    if arity == 1 {
        return apply(machine, name, &[first]);
    }
    let second = evaluate_within(machine, at.slot(2), depth)?;
    apply(machine, name, &[first, second])
}

#[inline(never)]
fn evaluate_deep(machine: &mut PrologMachine, term: Ref) -> Option<Numeric> {
    enum EvaluationTask {
        Evaluate(Ref),
        Apply(Atom, u32),
    }
    let mut tasks = vec![EvaluationTask::Evaluate(term)];
    let mut values = Vec::new();
    let mut meter = Meter::default();
    while let Some(task) = tasks.pop() {
        meter.step(machine, size_of_val(&*tasks) + size_of_val(&*values))?;
        match task {
            EvaluationTask::Apply(name, arity) => {
                let start = values.len() - arity as usize;
                let value = apply(machine, name, &values[start..])?;
                values.truncate(start);
                values.push(value);
            }
            EvaluationTask::Evaluate(term) => match machine.value(term) {
                Value::Int(value) => values.push(Int(value)),
                Value::Float(value) => values.push(Float(value)),
                Value::Atom(name) => tasks.push(EvaluationTask::Apply(name, 0)),
                Value::Compound(name, arity @ 1..=2, at) => {
                    tasks.push(EvaluationTask::Apply(name, arity));
                    tasks.extend((1..=arity).rev().map(|slot| EvaluationTask::Evaluate(at.slot(slot))));
                }
                Value::Compound(name, arity, _) => {
                    return about(machine, "type_error", &["evaluable"], Indicator { name, arity });
                }
                // `"a"` is a list of one code.
                Value::Pair(at) if machine.value(at.slot(1)) == Value::Atom(Atom::NIL) => {
                    values.push(Int(machine.need_integer(at.slot(0))?));
                }
                _ => return expected(machine, "evaluable", term),
            },
        }
    }
    values.pop()
}

/// Succeeds if the order of the two expressions' values is one that `accepts`.
#[inline]
pub(super) fn test(machine: &mut PrologMachine, args: &[Ref], accepts: impl Fn(Ordering) -> bool) -> Option<()> {
    accepts(evaluate(machine, args[0])?.compare(evaluate(machine, args[1])?)).then_some(())
}

pub(super) fn succ(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let known = usize::from(machine.is_unbound(args[0]));
    let value = machine.need_integer(args[known])?;
    if value < 0 {
        return raise(machine, "type_error", &["not_less_than_zero"], Some(args[known]));
    }
    match known {
        0 => apply(machine, Atom::PLUS, &[Int(value), Int(1)])?.give(machine, args[1]),
        _ if value > 0 => machine.give_integer(args[0], value - 1),
        _ => None,
    }
}

pub(super) fn plus(machine: &mut PrologMachine, args: &[Ref]) -> Option<()> {
    let (name, left, right, result) = match args.iter().position(|&arg| machine.is_unbound(arg)) {
        Some(0) => (Atom::MINUS, args[2], args[1], args[0]),
        Some(1) => (Atom::MINUS, args[2], args[0], args[1]),
        _ => (Atom::PLUS, args[0], args[1], args[2]),
    };
    let operands = [evaluate(machine, left)?, evaluate(machine, right)?];
    apply(machine, name, &operands)?.give(machine, result)
}
