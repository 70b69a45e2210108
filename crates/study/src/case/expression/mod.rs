//! Expressions in x, y and t, compiled to a stack program that runs over slices of x.

mod bounds;
mod functions;
pub(crate) mod given;
mod lexer;
mod parser;
mod series;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use cohesive::Steps;
use mesh::Point;

use super::table::Table;
use super::units::{Dimension, Units};
use crate::text::tidy;
pub(crate) use bounds::Bounds;
use functions::Function;
use given::Given;
use lexer::Token;

/// So many values are worked on at once, so that the stack stays in the nearest cache.
const TILE: usize = 512;

/// The names that an expression may use, besides the built-in ones.
#[derive(Default, Clone)]
pub(crate) struct Names {
    pub(crate) constants: Vec<(String, f64)>,
    pub(crate) tables: Vec<(String, Arc<Table>)>,
    /// By the text that stands for them.
    pub(crate) functions: Vec<(String, Arc<dyn given::Function>)>,
    /// Other names for x, y and t.
    pub(crate) variables: Option<[&'static str; 3]>,
    /// What a value that ends in a unit is converted to.
    pub(crate) units: Units,
    /// The constants and tables whose values came with a unit, each with its dimension unless that is lost in a formula.
    pub(crate) converted: HashMap<String, Option<Dimension>>,
}

#[derive(Clone)]
pub(crate) struct Expression {
    program: Vec<Operation>,
    /// Why the text may have been meant otherwise.
    pub(crate) warning: Option<String>,
}

#[derive(Clone)]
enum Operation {
    Number(f64),
    /// 0, 1 and 2 are x, y and t.
    Variable(usize),
    Call(&'static str, Function),
    Look(String, Arc<Table>),
    /// It is the whole program.
    Given(Arc<Given>),
}

/// A mistake, and the bytes of the text that it is in.
#[derive(Debug)]
struct Mistake {
    span: std::ops::Range<usize>,
    words: String,
}

/// Each value is one number, or one for each x.
#[derive(Default)]
struct Stack {
    values: Vec<Vec<f64>>,
    depth: usize,
}

impl Expression {
    /// `variables` lists which of x, y and t may occur. The error shows the text with a caret under the mistake.
    pub(crate) fn parse(text: &str, variables: &str, names: &Names) -> Result<Self, String> {
        parser::parse(text, variables, names).map_err(|mistake| mistake.show(text))
    }

    /// The same with an operator, such as `*`, and a number after it. It must not be a given function.
    pub(crate) fn followed_by(mut self, operator: &str, number: f64) -> Self {
        self.program.push(Operation::Number(number));
        self.program.extend(functions::find(operator).map(|(name, function)| Operation::Call(name, function)));
        self
    }

    /// Its square, with its sign. It must not be a given function.
    pub(crate) fn signed_square(mut self) -> Self {
        self.program.extend_from_within(..);
        let calls = ["abs", "*"].into_iter().filter_map(functions::find);
        self.program.extend(calls.map(|(name, function)| Operation::Call(name, function)));
        self
    }

    /// The function that was given in its place, if one was.
    pub(crate) fn given(&self) -> Option<&Given> {
        if let [Operation::Given(given)] = &self.program[..] { Some(given) } else { None }
    }

    /// The same, ready to be read at these points one by one. They are listed only for a given function.
    pub(crate) fn known_at(&self, points: impl FnOnce() -> Vec<Point>) -> Self {
        self.given().map_or_else(|| self.clone(), |given| given.known_at(&points()).into())
    }

    /// The same, ready to be read at these steps one by one.
    pub(crate) fn read_at(&self, steps: Steps) -> Self {
        self.given().map_or_else(|| self.clone(), |given| given.read_at(steps).into())
    }

    /// Whether the variable `x`, `y` or `t` occurs.
    pub(crate) fn uses(&self, variable: char) -> bool {
        self.program.iter().any(|operation| match operation {
            Operation::Variable(index) => ['x', 'y', 't'][*index] == variable,
            Operation::Given(given) => given.variables.contains(variable),
            _ => false,
        })
    }

    /// The value, unless it depends on a variable.
    pub(crate) fn constant(&self) -> Option<f64> {
        let varies =
            self.program.iter().any(|operation| matches!(operation, Operation::Variable(_) | Operation::Given(_)));
        (!varies).then(|| self.at([0.0; 3]))
    }

    pub(crate) fn at(&self, point: [f64; 3]) -> f64 {
        // A pin's load is read millions of times, which must not allocate.
        thread_local!(static STACK: Cell<Vec<f64>> = const { Cell::new(Vec::new()) });
        let mut stack = STACK.take();
        stack.resize(stack.len().max(self.program.len()), 0.0);
        let values = &mut stack[..];
        let mut depth = 0;
        for operation in &self.program {
            let value = match operation {
                Operation::Number(value) => *value,
                Operation::Variable(index) => point[*index],
                Operation::Call(_, function) => {
                    depth -= function.arity;
                    (function.at)(&values[depth..])
                }
                Operation::Look(_, table) => {
                    depth -= 1;
                    table.at(values[depth])
                }
                Operation::Given(given) => {
                    let [x, y, t] = point;
                    given.fill(&[x], [y, t], &mut values[depth..=depth]);
                    values[depth]
                }
            };
            values[depth] = value;
            depth += 1;
        }
        let result = values[0];
        STACK.set(stack);
        result
    }

    /// The values at each `x`, for `y = 0`.
    pub(crate) fn fill(&self, x: &[f64], t: f64, values: &mut [f64]) {
        let (mut stack, tile) = (Stack::default(), if self.given().is_some() { usize::MAX } else { TILE });
        for (x, values) in x.chunks(tile).zip(values.chunks_mut(tile)) {
            match self.run(x, [0.0, t], &mut stack, &mut |_, _, _| ()) {
                &[same] => values.fill(same),
                each => values.copy_from_slice(each),
            }
        }
    }

    /// Names a table that is read outside its range at this point, and says what would work.
    pub(crate) fn table_overrun(&self, [x, y, t]: [f64; 3]) -> Option<String> {
        let mut overrun = None;
        self.run(&[x], [y, t], &mut Stack::default(), &mut |name, table, at| {
            let [first, last] = table.range();
            if overrun.is_none() && !at.is_nan() && table.at(at).is_nan() {
                overrun = Some(format!(
                    "the table `{name}` is read at {}, outside its range from {first} to {last}; {}",
                    tidy(at),
                    cure_for_overrun(name, table, at, self.uses('t').then_some(t))
                ));
            }
        });
        overrun
    }

    fn run<'a>(
        &self,
        x: &[f64],
        [y, t]: [f64; 2],
        stack: &'a mut Stack,
        watch: &mut dyn FnMut(&str, &Table, f64),
    ) -> &'a [f64] {
        stack.depth = 0;
        for operation in &self.program {
            match operation {
                Operation::Number(value) => stack.push(&[*value]),
                Operation::Variable(index) => stack.push([x, &[y], &[t]][*index]),
                Operation::Call(_, function) => {
                    let first = stack.depth - function.arity;
                    (function.apply)(&mut stack.values[first..stack.depth]);
                    stack.depth = first + 1;
                }
                Operation::Look(name, table) => {
                    let values = &mut stack.values[stack.depth - 1];
                    watch(name, table, values[0]);
                    values.iter_mut().for_each(|value| *value = table.at(*value));
                }
                Operation::Given(given) => {
                    stack.push(x);
                    given.fill(x, [y, t], &mut stack.values[stack.depth - 1]);
                }
            }
        }
        &stack.values[0]
    }
}

impl From<f64> for Expression {
    fn from(value: f64) -> Self {
        Self { program: vec![Operation::Number(value)], warning: None }
    }
}

impl From<Given> for Expression {
    fn from(given: Given) -> Self {
        Self { program: vec![Operation::Given(Arc::new(given))], warning: None }
    }
}

impl PartialEq for Expression {
    /// Two expressions with the same operations, constants and tables are the same function.
    fn eq(&self, other: &Self) -> bool {
        self.program == other.program
    }
}

impl PartialEq for Operation {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(own), Self::Number(other)) => own.to_bits() == other.to_bits(),
            (Self::Variable(own), Self::Variable(other)) => own == other,
            (Self::Call(name, own), Self::Call(other_name, other)) => name == other_name && own.arity == other.arity,
            (Self::Look(_, own), Self::Look(_, other)) => Arc::ptr_eq(own, other),
            (Self::Given(own), Self::Given(other)) => own == other,
            _ => false,
        }
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.program.iter().try_for_each(|operation| match operation {
            Operation::Number(value) => write!(formatter, "{value:?} "),
            Operation::Variable(index) => write!(formatter, "{} ", ["x", "y", "t"][*index]),
            Operation::Call(name, _) => write!(formatter, "{name} "),
            Operation::Look(_, table) => write!(formatter, "{table:p} "),
            Operation::Given(given) => write!(formatter, "{given:?} "),
        })
    }
}

impl Stack {
    fn push(&mut self, values: &[f64]) {
        if self.depth == self.values.len() {
            self.values.push(Vec::new());
        }
        values.clone_into(&mut self.values[self.depth]);
        self.depth += 1;
    }
}

impl Mistake {
    fn show(&self, text: &str) -> String {
        const CONTEXT: usize = 60;
        let flat = |part: &str| part.chars().map(|c| if c.is_whitespace() { ' ' } else { c }).collect::<Vec<char>>();
        let (before, rest) = (flat(&text[..self.span.start]), flat(&text[self.span.start..]));
        let before = &before[before.len().saturating_sub(CONTEXT)..];
        let line: String = before.iter().chain(rest.iter().take(CONTEXT)).collect();
        let carets = "^".repeat(text[self.span.clone()].chars().count().clamp(1, CONTEXT));
        format!("{}\n    {line}\n    {}{carets}", self.words, " ".repeat(before.len()))
    }
}

/// What to write for a table that is read at `at`, outside its range. `time` is when, if the expression depends on it.
fn cure_for_overrun(name: &str, table: &Table, at: f64, time: Option<f64>) -> String {
    let [first, last] = table.range();
    match time {
        Some(time) if time == 0.0 && at == 0.0 => {
            let sign = if first < 0.0 { '-' } else { '+' };
            let length = tidy(last - first);
            format!(
                "to start at its first row, write {name}(t {sign} {}), with a time.end of at most {length}",
                first.abs()
            )
        }
        Some(time) if at > last && at == time => {
            format!("give time.end = {last}, or hold its last value with {name}(min(t, {last}))")
        }
        Some(time) if at > last && time > 0.0 => {
            format!("end the run before t = {}, or hold its last value with {name}(min(…, {last}))", tidy(time))
        }
        _ => format!("add rows to it, or hold its first and last values with {name}(clip(…, {first}, {last}))"),
    }
}

/// Why a word cannot be the name of a constant or a table, if it cannot.
pub(crate) fn name_fault(name: &str) -> Option<&'static str> {
    if !lexer::is_name(name) {
        Some("a name has letters, digits and underscores, and starts with a letter")
    } else if ["x", "y", "t", "and", "or", "not"].contains(&name) {
        Some("the name is taken by a variable or an operator; choose another")
    } else {
        None
    }
}

/// The names that a text uses as values. A text that cannot be read has none.
pub(crate) fn values_named(text: &str) -> Vec<&str> {
    let tokens = lexer::tokens(text).unwrap_or_default();
    let value =
        |[(token, _), (next, _)]: &[(Token<'_>, _); 2]| matches!(token, Token::Name(_)) && *next != Token::Symbol("(");
    tokens.array_windows().filter(|pair| value(pair)).map(|[(_, span), _]| &text[span.clone()]).collect()
}

/// The text before and from the first place where a word follows a value with no operator between them. No expression
/// has such a place, so this is where a unit can start.
pub(crate) fn split_at_unit(text: &str) -> Option<(&str, &str)> {
    // A unit may have signs that no expression has.
    let readable = lexer::tokens(text).err().map_or(text, |mistake| &text[..mistake.span.start]);
    let tokens = lexer::tokens(readable).ok()?;
    let starts_unit = |[(before, _), (next, span)]: &&[(Token<'_>, std::ops::Range<usize>); 2]| match (before, next) {
        (Token::Number(_) | Token::Name(_) | Token::Symbol(")" | "²" | "³"), Token::Name(word)) => *word != "if",
        (Token::Number(_), Token::Symbol("(")) => true,
        (Token::Number(_), Token::End) => text[span.start..].starts_with(['"', '″']),
        _ => false,
    };
    tokens.array_windows().find(starts_unit).map(|[_, (_, span)]| text.split_at(span.start))
}

/// Whether a name, such as `pi`, has a value without the user giving it one.
pub(crate) fn is_built_in(name: &str) -> bool {
    parser::is_built_in(name)
}
