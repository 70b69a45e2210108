//! Precedence climbing, from tokens to a stack program. From the loosest to the tightest: `or`, `and`, `not`,
//! comparisons, sums, products, signs, powers.

use std::f64::consts::{E, PI};
use std::ops::Range;
use std::sync::Arc;

use super::lexer::{Token, tokens};
use super::{Mistake, Names, Operation, functions};
use crate::text::{excerpt, nearest};

const MAX_LENGTH: usize = 20_000;
const MAX_NESTING: usize = 200;
const CONSTANTS: [(&str, f64); 7] =
    [("pi", PI), ("π", PI), ("𝜋", PI), ("Pi", PI), ("PI", PI), ("e", E), ("inf", f64::INFINITY)];

const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const SIGN: u8 = 7;
const POWER: u8 = 8;

struct Parser<'a> {
    tokens: Vec<(Token<'a>, Range<usize>)>,
    next: usize,
    depth: usize,
    variables: &'a str,
    names: &'a Names,
    program: Vec<Operation>,
}

pub(super) fn parse(text: &str, variables: &str, names: &Names) -> Result<Vec<Operation>, Mistake> {
    if let Some((at, _)) = text.char_indices().nth(MAX_LENGTH) {
        return Err(Mistake { span: at..at, words: format!("it is longer than the limit of {MAX_LENGTH} characters") });
    }
    let mut parser = Parser { tokens: tokens(text)?, next: 0, depth: 0, variables, names, program: Vec::new() };
    parser.expression(0)?;
    match parser.peek() {
        Token::End => Ok(parser.program),
        Token::Symbol(")") => Err(parser.mistake(parser.next, "this bracket was never opened")),
        _ => Err(parser.unexpected()),
    }
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.next].0
    }

    fn take(&mut self, symbol: &'static str) -> bool {
        let found = self.peek() == Token::Symbol(symbol);
        self.next += usize::from(found);
        found
    }

    fn mistake(&self, token: usize, words: impl Into<String>) -> Mistake {
        Mistake { span: self.tokens[token].1.clone(), words: words.into() }
    }

    /// What follows a complete value is no operator.
    fn unexpected(&self) -> Mistake {
        match self.peek() {
            Token::Symbol(",") => {
                self.mistake(self.next, "a comma separates only arguments; write decimals with a point")
            }
            _ => self.mistake(self.next, "an operator is missing before this; write a product with *"),
        }
    }

    fn call(&mut self, name: &str) {
        self.program.extend(functions::find(name).map(|(name, function)| Operation::Call(name, function)));
    }

    /// Reads a value and all the operators after it that bind at least this tightly.
    fn expression(&mut self, tightness: u8) -> Result<(), Mistake> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.mistake(self.next, format!("it is nested deeper than the limit of {MAX_NESTING}")));
        }
        self.operand()?;
        // The right side of the comparison before, which `a < b < c` uses twice.
        let mut middle: Option<Vec<Operation>> = None;
        while let Token::Symbol(symbol) = self.peek()
            && let Some(level) = precedence(symbol).filter(|&level| level >= tightness)
        {
            self.next += 1;
            let chained = middle.take().filter(|_| level == COMPARISON);
            self.program.extend(chained.iter().flatten().cloned());
            let start = self.program.len();
            match symbol {
                "²" | "³" => self.program.push(Operation::Number(if symbol == "²" { 2.0 } else { 3.0 })),
                _ => self.expression(if level == POWER { POWER } else { level + 1 })?,
            }
            if self.program.len() > 2 * MAX_LENGTH {
                return Err(
                    self.mistake(self.next, format!("written out, it is past the limit of {MAX_LENGTH} characters"))
                );
            }
            middle = (level == COMPARISON).then(|| self.program[start..].to_vec());
            self.call(if level == POWER { "^" } else { symbol });
            if chained.is_some() {
                self.call("and");
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn operand(&mut self) -> Result<(), Mistake> {
        let (token, at) = (self.peek(), self.next);
        self.next += usize::from(token != Token::End);
        match token {
            Token::Number(value) => self.program.push(Operation::Number(value)),
            Token::Name(name) if self.take("(") => self.function(name, at)?,
            Token::Name(name) => self.value(name, at)?,
            Token::Symbol("(") => {
                self.expression(0)?;
                self.close(at)?;
            }
            Token::Symbol("+") => self.expression(SIGN)?,
            Token::Symbol(prefix @ ("-" | "not")) => {
                self.expression(if prefix == "-" { SIGN } else { NOT })?;
                self.call(if prefix == "-" { "(-)" } else { "not" });
            }
            Token::Symbol(_) | Token::End => {
                return Err(self.mistake(at, "a number, a name or a bracket is missing here"));
            }
        }
        Ok(())
    }

    fn close(&mut self, opening: usize) -> Result<(), Mistake> {
        if self.take(")") {
            return Ok(());
        }
        Err(if self.peek() == Token::End {
            self.mistake(opening, "this bracket is never closed")
        } else {
            self.unexpected()
        })
    }

    fn constants(&self) -> impl Iterator<Item = (&'a str, f64)> + use<'a> {
        self.names.constants.iter().map(|(name, value)| (name.as_str(), *value)).chain(CONSTANTS)
    }

    fn callables(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.names.tables.iter().map(|(name, _)| name.as_str()).chain(functions::names().map(|name| name as &str))
    }

    fn value(&mut self, name: &str, at: usize) -> Result<(), Mistake> {
        let variables = ["x", "y", "t"].into_iter().filter(|variable| self.variables.contains(variable));
        if let Some(index) = ["x", "y", "t"].iter().position(|variable| *variable == name) {
            if !self.variables.contains(name) {
                let allowed = if self.variables.is_empty() {
                    "no variable".to_owned()
                } else {
                    variables.collect::<Vec<_>>().join(" and ")
                };
                return Err(self.mistake(at, format!("`{name}` cannot be used here: this value depends on {allowed}")));
            }
            self.program.push(Operation::Variable(index));
        } else if let Some((_, value)) = self.constants().find(|(known, _)| *known == name) {
            self.program.push(Operation::Number(value));
        } else if self.callables().any(|known| known == name) {
            return Err(self.mistake(at, format!("`{name}` is a function; write {name}(…)")));
        } else {
            let known = self.constants().map(|(name, _)| name).chain(variables.map(|name| name as &str));
            return Err(self.unknown("name", name, at, known.chain(self.callables())));
        }
        Ok(())
    }

    fn function(&mut self, name: &str, at: usize) -> Result<(), Mistake> {
        let table = self.names.tables.iter().find(|(known, _)| known == name);
        let (operation, arity) = match (table, functions::find(name)) {
            (Some((name, table)), _) => (Operation::Look(name.clone(), Arc::clone(table)), 1),
            (None, Some((name, function))) => (Operation::Call(name, function), function.arity),
            _ if ["x", "y", "t"].contains(&name) || self.constants().any(|(known, _)| known == name) => {
                return Err(self.mistake(at, format!("`{name}` is not a function; write a product with *")));
            }
            _ => return Err(self.unknown("function", name, at, self.callables())),
        };
        let mut count = 0;
        while count == 0 || self.take(",") {
            self.expression(0)?;
            count += 1;
            if count > 2 && matches!(operation, Operation::Call("min" | "max", _)) {
                self.program.push(operation.clone());
                count -= 1;
            }
        }
        self.close(at + 1)?;
        if count != arity {
            let plural = if arity == 1 { "" } else { "s" };
            return Err(self.mistake(at, format!("`{name}` takes {arity} argument{plural}, not {count}")));
        }
        self.program.push(operation);
        Ok(())
    }

    fn unknown(&self, kind: &str, name: &str, at: usize, known: impl Iterator<Item = &'a str>) -> Mistake {
        self.mistake(
            at,
            format!("unknown {kind} `{}`; did you mean `{}`?", excerpt(name), nearest(name, known).unwrap_or("pi")),
        )
    }
}

fn precedence(symbol: &str) -> Option<u8> {
    match symbol {
        "or" => Some(1),
        "and" => Some(2),
        "<" | "<=" | ">" | ">=" | "==" | "!=" => Some(COMPARISON),
        "+" | "-" => Some(5),
        "*" | "/" | "%" => Some(6),
        "^" | "²" | "³" => Some(POWER),
        _ => None,
    }
}
