//! Footnotes: the references to them, their list, and the links back.

use super::writer::Writer;
use crate::diagnostic::Result;
use crate::markup::html::text::ASIDE;
use crate::markup::nodes::{Kind, Node};

impl Writer<'_> {
    fn reference_id(&self, number: usize, nth: u32) -> String {
        format!("fnref-{}{number}{}", self.prefix, if nth > 1 { format!("-{nth}") } else { String::new() })
    }

    pub(super) fn note_reference(&mut self, number: u32, nth: u32) -> Result<()> {
        let (link, id) = (format!("#fn-{}{number}", self.prefix), self.reference_id(number as usize, nth));
        self.out.start("sup", &[("class", Some("footnote-ref")), (ASIDE, None)]);
        self.out.start("a", &[("href", Some(&link)), ("id", Some(&id)), ("role", Some("doc-noteref"))]);
        self.out.text(&number.to_string());
        (0..2).for_each(|_| self.out.end());
        Ok(())
    }

    pub(super) fn notes(&mut self, notes: &[Node]) -> Result<()> {
        self.out.end_text();
        let is_used = |number: usize| self.out.links_to(&format!("fn-{}{number}", self.prefix));
        if self.text.document.has_components() && !(1..=notes.len()).any(is_used) {
            return Ok(());
        }
        let was_in_notes = std::mem::replace(&mut self.out.is_in_notes, true);
        let item = |this: &mut Self, number: usize, note: &Node| {
            let Kind::Note { uses, .. } = note.kind else { return Ok(()) };
            this.out.end_line();
            match note.children.split_last().filter(|(last, _)| last.is("p")) {
                Some((last, rest)) => {
                    this.nodes(rest).and_then(|()| this.paragraph(&last.children, Some((number, uses))))
                }
                None => this.nodes(&note.children).and_then(|()| this.links_back(Some((number, uses)))),
            }
        };
        let mut has_gap = false;
        self.element("section", &[("class", Some("footnotes")), ("role", Some("doc-endnotes"))], |this| {
            this.element("ol", &[], |this| {
                notes.iter().zip(1..).try_for_each(|(note, number)| {
                    let id = format!("fn-{}{number}", this.prefix);
                    // A component may have left out the text that refers to it.
                    if this.text.document.has_components() && !this.out.links_to(&id) {
                        has_gap = true;
                        return this.apart(|this| this.nodes(&note.children)).map(drop);
                    }
                    let value = number.to_string();
                    let attributes = [("id", Some(&*id)), ("value", Some(&*value))];
                    this.element("li", &attributes[..1 + usize::from(has_gap)], |this| item(this, number, note))
                })
            })
        })?;
        self.out.is_in_notes = was_in_notes;
        Ok(())
    }

    /// `note` is the number of a footnote, and how often it is used.
    pub(super) fn links_back(&mut self, note: Option<(usize, u32)>) -> Result<()> {
        let (number, uses) = note.unwrap_or_default();
        for nth in 1..=uses {
            let link = format!("#{}", self.reference_id(number, nth));
            self.out.text(" ");
            let attributes = [
                ("href", Some(&*link)),
                ("class", Some("footnote-backref")),
                ("role", Some("doc-backlink")),
                (ASIDE, None),
            ];
            self.out.start("a", &attributes);
            self.out.text("↩\u{fe0e}");
            if nth > 1 {
                self.out.start("sup", &[]);
                self.out.text(&nth.to_string());
                self.out.end();
            }
            self.out.end();
        }
        Ok(())
    }
}
