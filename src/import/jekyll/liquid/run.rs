//! Runs Liquid's own tags: output, variables, conditions and loops.

use super::expression::are_equal;
use super::parse::{Block, Branch, Node, Tag, parse};
use super::scope::{JekyllSite, Scope, Stuck, printed};
use super::state::{Liquid, Outcome, is_link_start};
use super::tags;
use crate::formats::Data;
use crate::import::body::{Insert, Plain, TranslatedBody};
use crate::import::findings::Concern;
use crate::import::jekyll::document::JekyllDocument;
use crate::import::shortcodes::Writer;
use crate::import::snippets::Ready;
use crate::limits;

const MOST_STEPS: usize = 1_000_000;

/// How a run of nodes has ended.
#[derive(PartialEq)]
pub(super) enum Flow {
    On,
    Break,
    Continue,
}

impl<'a, 'w> Liquid<'a, 'w> {
    /// Runs a document's Liquid, and returns its body and what could not be run.
    pub fn translate(
        site: &'a JekyllSite<'a>,
        document: &'a JekyllDocument,
        writer: Writer<'w>,
        allows_jinja: bool,
    ) -> (TranslatedBody, Outcome) {
        let scope = Scope { site, document, variables: Default::default(), is_link_start: false };
        let mut this = Self { scope, writer, allows_jinja, offset: 0, depth: 0, steps: 0, outcome: Outcome::default() };
        let text = &*document.post.original.text;
        let mut out = String::new();
        for node in parse(text, document.post.body_start) {
            this.run_or_replace(&node, text, &mut out);
        }
        (this.writer.finish(out), this.outcome)
    }

    /// For a node at the top of the document.
    fn run_or_replace(&mut self, node: &Node, text: &str, out: &mut String) {
        let range = match node {
            Node::Text(text) => return out.push_str(text),
            Node::Tag(tag) => tag.range.clone(),
            Node::Block(block, end) => block.first.tag.range.start..*end,
        };
        self.offset = range.start;
        let Err(stuck) = self.attempt(out, |this, out| this.run(node, out)) else { return };
        self.outcome.has_gaps = true;
        let typed = text[range.clone()].to_owned();
        let spot = self.writer.original.at(range.start);
        if stuck == Stuck::Unknown && matches!(node, Node::Block(..)) {
            // As text it would show every branch, and its comments.
            self.writer.findings.add(Concern::WithheldText, spot, "Liquid that cannot be run");
        } else if stuck == Stuck::Unknown {
            self.writer.findings.add(Concern::Leftover, spot, "");
            *out += &typed;
        } else if node.prints()
            && (self.outcome.lists_posts || !["for ", "include"].iter().any(|it| typed.contains(it)))
        {
            self.writer.findings.add(Concern::EmptyBlock, spot, "it needs the site's posts");
        } else if node.prints() {
            self.outcome.lists_posts = true;
            self.writer.findings.add(Concern::StandIn, spot, "`post-list`");
            let source = self.writer.snippets.ready(Ready::Posts, None);
            let opening = typed.split_inclusive("%}").next().unwrap_or(&typed).to_owned();
            *out += &self.writer.body.hole(Insert::Jinja { source, plain: Plain::Unknown(opening, range.start) });
        }
    }

    pub(super) fn run_all(&mut self, nodes: &[Node], out: &mut String) -> Result<Flow, Stuck> {
        for node in nodes {
            match self.run(node, out)? {
                Flow::On => {}
                other => return Ok(other),
            }
        }
        Ok(Flow::On)
    }

    fn run(&mut self, node: &Node, out: &mut String) -> Result<Flow, Stuck> {
        self.steps += 1;
        if self.steps > MOST_STEPS || out.len() > limits::TEXT_BYTES / 2 {
            return Err(Stuck::Unknown);
        }
        match node {
            Node::Text(words) => *out += words,
            Node::Tag(tag) => match tag.name {
                "" => self.print(tag, out)?,
                "assign" => {
                    let (name, code) = tag.arguments.split_once('=').ok_or(Stuck::Unknown)?;
                    let value = self.expression(code).filtered();
                    self.scope.variables.insert(name.trim().to_owned(), value);
                }
                "break" => return Ok(Flow::Break),
                "continue" => return Ok(Flow::Continue),
                name if name.starts_with('#') => {}
                "include" | "include_relative" | "include_cached" => self.include(tag, out)?,
                // They fill a page's head.
                "seo" | "feed_meta" => {}
                _ => tags::write(self, tag, None, out)?,
            },
            Node::Block(block, _) => return self.block(block, out),
        }
        Ok(Flow::On)
    }

    /// The words of a tag, with each `{{ … }}` in them printed.
    pub(super) fn printed_words(&mut self, arguments: &str) -> Result<String, Stuck> {
        let mut words = String::new();
        self.depth += 1;
        let result = self.run_all(&parse(arguments, 0), &mut words);
        self.depth -= 1;
        result.map(|_| words)
    }

    fn print(&mut self, tag: &Tag, out: &mut String) -> Result<(), Stuck> {
        let name = self.expression(tag.arguments).name();
        let is_variable = name.starts_with(char::is_alphabetic) && !["true", "false"].contains(&name);
        let is_unknown = is_variable && !self.scope.knows(name);
        // As in TeX, where Liquid would have eaten it.
        if (name.is_empty() && !tag.arguments.starts_with(['"', '\'']))
            || (is_unknown && out.ends_with(['^', '_', '}']))
        {
            *out += tag.typed;
            return Ok(());
        }
        self.scope.is_link_start = self.allows_jinja && is_link_start(out);
        let value = self.expression(tag.arguments).filtered();
        let is_link_start = std::mem::take(&mut self.scope.is_link_start);
        match value {
            Ok(Data::None) | Err(Stuck::Unknown)
                if self.depth == 0 && self.allows_jinja && (is_unknown || value.is_ok()) =>
            {
                *out += &self.writer.body.hole(Insert::OnlyInCode(tag.typed.to_owned(), self.offset));
            }
            Ok(title) if self.allows_jinja && tag.arguments == "page.title" && self.depth == 0 => {
                let jinja = Insert::Jinja { source: "{{ page.title }}".into(), plain: Plain::Same(printed(&title)) };
                *out += &self.writer.body.hole(jinja);
            }
            value => *out += &printed(&value?),
        }
        // The site's address alone is its home page.
        let is_address = matches!(tag.arguments, "site.baseurl" | "site.url") && self.depth == 0;
        if is_link_start && is_address && !self.writer.original.text[tag.range.end..].starts_with(['/', '{']) {
            out.push('/');
        }
        Ok(())
    }

    fn block(&mut self, block: &Block, out: &mut String) -> Result<Flow, Stuck> {
        let Branch { tag, nodes } = &block.first;
        match tag.name {
            "if" | "unless" | "case" => {
                for branch in block.branches() {
                    if self.is_taken(&branch.tag, tag)? {
                        return self.run_all(&branch.nodes, out);
                    }
                }
            }
            "for" => self.repeat(block, out)?,
            "capture" => {
                let mut captured = String::new();
                let value = self.attempt(&mut captured, |this, out| this.run_all(nodes, out));
                self.scope
                    .variables
                    .insert(tag.arguments.trim_matches(['"', '\'']).to_owned(), value.map(|_| captured.into()));
            }
            _ if !block.others.is_empty() => return Err(Stuck::Unknown),
            _ => {
                let mut inner = String::new();
                self.run_all(nodes, &mut inner)?;
                tags::write(self, tag, Some(&inner), out)?;
            }
        }
        Ok(Flow::On)
    }

    fn is_taken(&self, branch: &Tag, first: &Tag) -> Result<bool, Stuck> {
        let mut code = self.expression(branch.arguments);
        match branch.name {
            "else" => Ok(true),
            "case" => Ok(false),
            "when" => {
                let sought = self.expression(first.arguments).value()?;
                let mut is_found = are_equal(&code.value()?, &sought);
                while code.eat(",") || code.eat("or") {
                    is_found |= are_equal(&code.value()?, &sought);
                }
                Ok(is_found)
            }
            name => Ok(code.condition()? != (name == "unless")),
        }
    }

    /// The name of a loop's variable, and its values.
    fn items(&self, arguments: &str) -> Result<(String, Vec<Data>), Stuck> {
        let mut code = self.expression(arguments);
        let name = code.name().to_owned();
        let mut items: Vec<_> = match code.eat("in").then(|| code.value()).ok_or(Stuck::Unknown)?? {
            Data::Map(map) => {
                map.iter().map(|(key, value)| Data::from_iter([Data::Text(key.clone()), value.clone()])).collect()
            }
            other => other.items().to_vec(),
        };
        let mut offset = 0;
        let mut limit = usize::MAX;
        let mut is_reversed = false;
        loop {
            match code.name() {
                "reversed" => is_reversed = true,
                "offset" if code.eat(":") => offset = printed(&code.value()?).parse().unwrap_or(0),
                "limit" if code.eat(":") => limit = printed(&code.value()?).parse().unwrap_or(usize::MAX),
                _ => break,
            }
        }
        items = items.into_iter().skip(offset).take(limit).collect();
        if is_reversed {
            items.reverse();
        }
        Ok((name, items))
    }

    fn repeat(&mut self, block: &Block, out: &mut String) -> Result<(), Stuck> {
        let Branch { tag, nodes } = &block.first;
        let (name, items) = self.items(tag.arguments)?;
        if items.is_empty()
            && let Some(otherwise) = block.others.first()
        {
            self.run_all(&otherwise.nodes, out)?;
        }
        let outer = ["forloop", &name].map(|name| self.scope.variables.remove_entry(name));
        let length = items.len() as i64;
        for (index, item) in (0..).zip(items) {
            let position = [("index", (index + 1).into()), ("index0", Data::Int(index)), ("length", length.into())];
            let ends = [("first", (index == 0).into()), ("last", (index + 1 == length).into())];
            let forloop = position.into_iter().chain(ends).map(|(key, value)| (key.into(), value));
            self.scope.variables.insert("forloop".into(), Ok(Data::Map(std::sync::Arc::new(forloop.collect()))));
            self.scope.variables.insert(name.clone(), Ok(item));
            self.steps += 1;
            if self.steps > MOST_STEPS {
                return Err(Stuck::Unknown);
            } else if self.run_all(nodes, out)? == Flow::Break {
                break;
            }
        }
        self.scope.variables.insert(name, Ok(Data::None));
        self.scope.variables.extend(outer.into_iter().flatten());
        Ok(())
    }
}
