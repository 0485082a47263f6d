//! Liquid's values, conditions and chains of filters.

use super::filters;
use super::scope::{Computed, Scope, Stuck, is_truthy, member, printed, size};
use crate::formats::Data;
use crate::limits;

/// Reads one expression from left to right.
pub struct Expression<'a> {
    pub rest: &'a str,
    scope: &'a Scope<'a>,
    depth: usize,
}

fn number(value: &Data) -> Option<f64> {
    matches!(value, Data::Int(_) | Data::Float(_)).then(|| value.to_text()?.parse().ok()).flatten()
}

/// Liquid's `==`: the same kind of value, and the same when printed.
pub fn are_equal(a: &Data, b: &Data) -> bool {
    a.kind() == b.kind() && printed(a) == printed(b)
}

impl<'a> Expression<'a> {
    /// Starts at the beginning of `code`.
    pub fn new(code: &'a str, scope: &'a Scope<'a>) -> Self {
        Self { rest: code.trim(), scope, depth: 0 }
    }

    /// Passes over `sign` if it comes next.
    pub fn eat(&mut self, sign: &str) -> bool {
        let is_word = sign.ends_with(char::is_alphabetic);
        let after =
            self.rest.trim_start().strip_prefix(sign).filter(|after| !is_word || !after.starts_with(is_in_name));
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    /// Takes the next name; empty if none follows.
    pub fn name(&mut self) -> &'a str {
        let start = self.rest.trim_start();
        self.rest = start.trim_start_matches(is_in_name);
        &start[..start.len() - self.rest.len()]
    }

    /// Takes the next literal or variable, without filters.
    pub fn value(&mut self) -> Computed {
        self.depth += 1;
        let value = if self.depth > limits::DATA_NESTING { Err(Stuck::Unknown) } else { self.plain_value() };
        self.depth -= 1;
        value
    }

    fn plain_value(&mut self) -> Computed {
        for quote in ["\"", "'"] {
            if self.eat(quote) {
                let (text, rest) = self.rest.split_once(quote).ok_or(Stuck::Unknown)?;
                self.rest = rest;
                return Ok(text.into());
            }
        }
        if self.eat("(") {
            let first = printed(&self.value()?).parse::<i64>().unwrap_or(0);
            let last =
                printed(&self.eat("..").then(|| self.value()).ok_or(Stuck::Unknown)??).parse::<i64>().unwrap_or(0);
            let is_short = last.saturating_sub(first) < 10_000;
            return (self.eat(")") && is_short).then(|| (first..=last).collect()).ok_or(Stuck::Unknown);
        }
        let name = self.name();
        let has_fraction =
            self.rest.strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        match (name, name.parse::<i64>()) {
            (_, Ok(_)) if has_fraction && self.eat(".") => {
                format!("{name}.{}", self.name()).parse().map(Data::Float).map_err(|_| Stuck::Unknown)
            }
            (_, Ok(number)) => Ok(number.into()),
            ("true" | "false", _) => Ok((name == "true").into()),
            ("nil" | "null", _) => Ok(Data::None),
            ("", _) => Err(Stuck::Unknown),
            _ => self.variable(name),
        }
    }

    fn next_key(&mut self) -> Option<Computed> {
        if let Some(rest) = self.rest.strip_prefix('.').filter(|rest| rest.starts_with(is_in_name)) {
            self.rest = rest;
            return Some(Ok(self.name().into()));
        }
        self.rest = self.rest.strip_prefix('[')?;
        Some(self.value().and_then(|key| if self.eat("]") { Ok(key) } else { Err(Stuck::Unknown) }))
    }

    fn variable(&mut self, name: &str) -> Computed {
        let first = self.next_key().transpose()?;
        let mut value = match self.scope.root(name, first.as_ref().and_then(Data::as_str)) {
            Some(value) => value?,
            None => {
                let own = self.scope.variables.get(name).cloned().unwrap_or(Ok(Data::None))?;
                first.map_or(own.clone(), |key| member(&own, &key))
            }
        };
        while let Some(key) = self.next_key() {
            value = member(&value, &key?);
        }
        Ok(value)
    }

    /// Computes a value and its filters, up to the end.
    pub fn filtered(mut self) -> Computed {
        let mut value = self.value()?;
        while self.eat("|") {
            let name = self.name();
            let mut arguments = Vec::new();
            while self.eat(if arguments.is_empty() { ":" } else { "," }) {
                arguments.push(self.value()?);
            }
            value = filters::apply(name, value, &arguments, self.scope).ok_or(Stuck::Unknown)?;
        }
        Ok(value)
    }

    /// Computes the rest as a condition. `and` and `or` bind from the right.
    pub fn condition(mut self) -> Result<bool, Stuck> {
        loop {
            let holds = self.comparison()?;
            let goes_on = if self.eat("and") { holds } else { self.eat("or") && !holds };
            if !goes_on {
                return Ok(holds);
            }
        }
    }

    fn comparison(&mut self) -> Result<bool, Stuck> {
        let left = self.value()?;
        let signs = ["==", "!=", "<>", "<=", ">=", "<", ">", "contains"];
        let Some(sign) = signs.into_iter().find(|sign| self.eat(sign)) else { return Ok(is_truthy(&left)) };
        let has_no_size = matches!(size(&left), Data::Int(0));
        if self.eat("empty") {
            return Ok((has_no_size && !left.is_none()) == (sign == "=="));
        } else if self.eat("blank") {
            return Ok(has_no_size == (sign == "=="));
        }
        let right = self.value()?;
        let by_text = || left.as_str()?.partial_cmp(right.as_str()?);
        let order = number(&left).zip(number(&right)).map_or_else(by_text, |(a, b)| a.partial_cmp(&b));
        Ok(match (sign, &left) {
            ("==", _) => are_equal(&left, &right),
            ("!=" | "<>", _) => !are_equal(&left, &right),
            ("contains", Data::Text(text)) => text.contains(&printed(&right)),
            ("contains", Data::Map(map)) => map.contains_key(&*printed(&right)),
            ("contains", _) => left.items().iter().any(|item| are_equal(item, &right)),
            _ => order.is_some_and(|order| {
                (order.is_eq() && sign.ends_with('=')) || (order.is_ne() && order.is_lt() == sign.starts_with('<'))
            }),
        })
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || "_-".contains(c)
}
