//! Precedence climbing, from tokens to a stack program. From the loosest to the tightest: `a ? b : c`, `or`, `and`, `not`,
//! comparisons, sums, products, signs, powers.

use std::f64::consts::{E, PI};
use std::ops::Range;
use std::sync::Arc;

use super::lexer::{Token, tokens};
use super::{Expression, Mistake, Names, Operation, functions};
use crate::text::{counted, excerpt, nearest};

const MAX_LENGTH: usize = 20_000;
const MAX_NESTING: usize = 200;
const CONSTANTS: [(&str, f64); 7] =
    [("pi", PI), ("π", PI), ("𝜋", PI), ("Pi", PI), ("PI", PI), ("e", E), ("inf", f64::INFINITY)];
/// Other languages' names of the constants. They give way to any of the user's.
const FOREIGN_CONSTANTS: [(&str, f64); 5] =
    [("M_PI", PI), ("DOLFIN_PI", PI), ("M_E", E), ("Inf", f64::INFINITY), ("INFINITY", f64::INFINITY)];
const VARIABLES: [&str; 3] = ["x", "y", "t"];
/// What people call the variables.
const MEANINGS: [(&str, &[&str]); 3] = [
    ("t", &["time", "zeit", "temps", "tempo", "tiempo", "tau", "tt", "t"]),
    ("x", &["position", "pos", "xx", "x"]),
    ("y", &["height", "yy", "y"]),
];

const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const SIGN: u8 = 7;
const POWER: u8 = 8;

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token<'a>, Range<usize>)>,
    next: usize,
    depth: usize,
    variables: &'a str,
    names: &'a Names,
    program: Vec<Operation>,
    warning: Option<String>,
}

pub(super) fn parse(text: &str, variables: &str, names: &Names) -> Result<Expression, Mistake> {
    if let Some((at, _)) = text.char_indices().nth(MAX_LENGTH) {
        return Err(Mistake { span: at..at, words: format!("it is longer than the limit of {MAX_LENGTH} characters") });
    }
    let mut parser =
        Parser { text, tokens: tokens(text)?, next: 0, depth: 0, variables, names, program: Vec::new(), warning: None };
    parser.expression(0)?;
    match parser.peek() {
        Token::End => Ok(Expression { program: parser.program, warning: parser.warning }),
        Token::Symbol(")") => Err(parser.mistake(parser.next, "this bracket was never opened")),
        _ => Err(parser.unexpected()),
    }
}

pub(super) fn is_built_in(name: &str) -> bool {
    CONSTANTS.iter().any(|(known, _)| *known == name)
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
            Token::Name("if") => self.mistake(self.next, "write a choice as if(condition, a, b)"),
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
        if tightness == 0 && self.take("?") {
            self.choice()?;
        }
        self.depth -= 1;
        Ok(())
    }

    /// The rest of `condition ? a : b`.
    fn choice(&mut self) -> Result<(), Mistake> {
        let mark = self.next - 1;
        self.expression(0)?;
        if !self.take(":") {
            return Err(self.mistake(mark, "this choice has no `:`; write condition ? a : b"));
        }
        self.expression(0)?;
        self.call("if");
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
            Token::Symbol("or") if &self.text[self.tokens[at].1.clone()] == "|" => {
                return Err(self.mistake(at, "a bar means `or`; for a size, write abs(…)"));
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
        self.names
            .constants
            .iter()
            .map(|(name, value)| (name.as_str(), *value))
            .chain(CONSTANTS)
            .chain(FOREIGN_CONSTANTS)
    }

    fn callables(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.names.tables.iter().map(|(name, _)| name.as_str()).chain(functions::names().map(|name| name as &str))
    }

    fn value(&mut self, name: &str, at: usize) -> Result<(), Mistake> {
        let spelt = self.names.variables.unwrap_or(VARIABLES);
        let is_allowed = |index: &usize| self.variables.contains(VARIABLES[*index]);
        let variables = (0..spelt.len()).filter(is_allowed).map(|index| spelt[index]);
        if let Some(index) = spelt.iter().position(|variable| *variable == name) {
            if !is_allowed(&index) {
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
        } else if let Some((meant, _)) = MEANINGS
            .iter()
            .find(|(meant, words)| variables.clone().any(|own| own == *meant) && words.contains(&&*name.to_lowercase()))
        {
            return Err(self.unknown("name", name, at, [*meant].into_iter()));
        } else {
            let known = self.constants().map(|(name, _)| name).chain(variables.map(|name| name as &str));
            return Err(self.unknown("name", name, at, known));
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
        let (mut count, mut commas) = (0, Vec::new());
        while count == 0 || self.take(",") {
            commas.extend((count > 0).then_some(self.next - 1));
            self.expression(0)?;
            count += 1;
            if count > 2 && matches!(operation, Operation::Call("min" | "max", _)) {
                self.program.push(operation.clone());
                count -= 1;
            }
        }
        self.close(at + 1)?;
        let decimals: Vec<_> = commas.iter().filter_map(|&comma| Some((comma, self.as_decimal(comma)?))).collect();
        if count == 2 && matches!(operation, Operation::Call("step", _)) && name.eq_ignore_ascii_case("heaviside") {
            // NumPy's second argument is the value at zero.
            self.call("(heaviside)");
            return Ok(());
        } else if count != arity {
            let arguments = counted(arity, "argument");
            let hint = if !decimals.is_empty() && count > arity { "; write decimals with a point" } else { "" };
            return Err(self.mistake(at, format!("`{name}` takes {arguments}, not {count}{hint}")));
        } else if commas.len() >= arity
            && let Some((_, written)) = decimals.iter().find(|(comma, _)| self.stands_out(*comma, &commas))
        {
            let meant = written.replace(',', ".");
            self.warning = Some(format!(
                "the comma in `{written}` separates two arguments of `{name}`; if {meant} was meant, write it so"
            ));
        }
        self.program.push(operation);
        Ok(())
    }

    /// The text around a comma, if it would be a decimal number with a point in the comma's place.
    fn as_decimal(&self, comma: usize) -> Option<&'a str> {
        let [(Token::Number(_), before), _, (Token::Number(_), after)] = &self.tokens[comma - 1..=comma + 1] else {
            return None;
        };
        Some(&self.text[before.start..after.end]).filter(|written| written.replace(',', ".").parse::<f64>().is_ok())
    }

    /// Whether a comma between digits lacks the space that another has, or makes a pointless pair of plain numbers.
    fn stands_out(&self, comma: usize, commas: &[usize]) -> bool {
        let is_spaced = |&other: &usize| self.tokens[other].1.end < self.tokens[other + 1].1.start;
        let is_edge = |token: usize| matches!(self.tokens[token].0, Token::Symbol("(" | ")" | "," | "-"));
        commas.iter().any(is_spaced) || (is_edge(comma - 2) && is_edge(comma + 2))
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
