//! Finds all that a document embeds, and refuses a blow-up before anything is written.

use std::sync::Arc;

use super::host::{Host, Note};
use crate::diagnostic::{self, Diagnostic, Result};
use crate::digest::{Digest, HashMap};
use crate::limits;
use crate::markup::document::Document;
use crate::markup::nodes::{Kind, walk};

/// A document, or a part of one, as it is shown.
pub struct Text {
    pub document: Arc<Document>,
    pub host: Box<dyn Host>,
    /// That of its post.
    pub id: Digest,
    /// By their targets, the positions of the texts that its embeds show.
    pub embeds: HashMap<String, usize>,
    /// Each of those embeds in turn, with where it was typed. None until they have been looked up.
    uses: Option<Arc<[(usize, usize)]>>,
}

/// Each text is there once, however often it is embedded. The first is the outermost.
pub struct Texts {
    pub all: Vec<Text>,
    /// By the post and the part.
    positions: HashMap<Digest, usize>,
    count: usize,
    bytes: usize,
}

impl Texts {
    /// `page` is the id of the post that the document is shown in.
    pub fn of(document: Arc<Document>, host: Box<dyn Host>, page: Digest) -> Result<Self> {
        let all = vec![Text { document, host, id: page, embeds: HashMap::default(), uses: None }];
        let mut texts = Self { all, positions: HashMap::from_iter([(page.and(""), 0)]), count: 0, bytes: 0 };
        for &(inner, at) in texts.uses_of(0)?.iter() {
            texts.weigh(inner, &mut vec![0]).map_err(|fault| texts.all[0].host.locate((at, fault)))?;
        }
        Ok(texts)
    }

    /// Counts what writing this text would show. `open` has those around it; a circle ends in a link.
    fn weigh(&mut self, text: usize, open: &mut Vec<usize>) -> Result<()> {
        let is_circle = open.contains(&text);
        self.count += 1;
        self.bytes += if is_circle { 0 } else { self.all[text].document.survey.size };
        let passed = if self.count > limits::EMBEDS {
            format!("this page passes the limit of {} embedded notes", limits::EMBEDS)
        } else if self.bytes > limits::EMBEDDED_BYTES {
            format!("the notes that this post embeds pass the limit of {} MiB", limits::EMBEDDED_BYTES / limits::MIB)
        } else if is_circle {
            return Ok(());
        } else if open.len() > limits::EMBED_DEPTH {
            format!("embedded notes nest deeper than the limit of {}", limits::EMBED_DEPTH)
        } else {
            open.push(text);
            self.uses_of(text)?.iter().try_for_each(|&(inner, _)| self.weigh(inner, open))?;
            open.pop();
            return Ok(());
        };
        let help = "link to them instead, or embed smaller parts; notes that embed one another multiply";
        Err(Diagnostic::new(passed).help(help).of_kind(diagnostic::Kind::Limit))
    }

    fn uses_of(&mut self, text: usize) -> Result<Arc<[(usize, usize)]>> {
        if let Some(known) = &self.all[text].uses {
            return Ok(known.clone());
        }
        let document = self.all[text].document.clone();
        let mut embeds = Vec::new();
        walk(if document.survey.has_embeds { &document.nodes } else { &[] }, &mut |node| match &node.kind {
            Kind::WikiLink(link) if link.is_embed => embeds.push((link, node.at)),
            _ => {}
        });
        let mut uses = Vec::new();
        for (link, at) in embeds {
            let host = &self.all[text].host;
            let Some(note) = host.note(link, at).map_err(|fault| host.locate((at, fault)))? else { continue };
            let part = note.part.clone();
            match self.position_of(note) {
                Some(inner) => {
                    self.all[text].embeds.insert(link.target.clone(), inner);
                    uses.push((inner, at));
                }
                None => {
                    let warning = Diagnostic::new(format!("that note has no part `{part}`, so it is shown as a link"));
                    self.all[text]
                        .host
                        .warn((at, warning.help("name one of its headings, or the ^id at the end of a block")));
                }
            }
        }
        Ok(self.all[text].uses.insert(uses.into()).clone())
    }

    /// None if the note lacks that part.
    fn position_of(&mut self, Note { id, part, document, host }: Note) -> Option<usize> {
        let key = id.and(&part);
        if !self.positions.contains_key(&key) {
            let document = if part.is_empty() { document } else { document.part(&part)?.into() };
            self.positions.insert(key, self.all.len());
            self.all.push(Text { document, host, id, embeds: HashMap::default(), uses: None });
        }
        self.positions.get(&key).copied()
    }
}
