//! Writes what a call becomes into a body.

use super::call::{Call, Replacement};
use super::common;
use super::layout::{as_block, dedent, is_line_start};
use crate::content::is_external;
use crate::formats::{Data, DataMap, escape};
use crate::import::body::{Insert, Plain, TranslatedBody, known_language};
use crate::import::extra_file::ExtraFile;
use crate::import::findings::{Concern, Findings};
use crate::import::hiding_tags::{hides_its_text, is_hiding_name};
use crate::import::keys::Keys;
use crate::import::old_content::{OldContent, OldPost};
use crate::import::original::Original;
use crate::import::snippets::{Snippets, is_address, is_picture};

/// What is needed to write the replacements in one body.
pub struct Writer<'a> {
    pub original: &'a Original,
    pub is_markdown: bool,
    /// Those that lie beside the post's page.
    pub files: &'a [ExtraFile],
    /// Its text is left to the caller.
    pub body: TranslatedBody,
    pub snippets: &'a mut Snippets,
    pub findings: &'a mut Findings,
}

impl<'a> Writer<'a> {
    /// Starts with an empty body.
    pub fn new(post: &'a OldPost, OldContent { snippets, findings, .. }: &'a mut OldContent) -> Self {
        let OldPost { original, is_markdown, files, .. } = post;
        Self { original, is_markdown: *is_markdown, files, body: TranslatedBody::default(), snippets, findings }
    }

    /// The body, with this text around its holes.
    pub fn finish(mut self, text: String) -> TranslatedBody {
        self.body.text = text;
        self.body
    }

    /// What stands for a player, if the address is that of a video.
    pub fn player(&mut self, url: &str) -> Option<String> {
        let source = common::embed(url, self.snippets)?;
        Some(self.body.hole(Insert::Jinja { source, plain: Plain::Same(escape(url)) }))
    }

    /// Adds a call to the report.
    pub fn note(&mut self, concern: Concern, call: &Call) {
        self.findings.add(concern, self.original.at(call.offset), format!("`{}`", call.name));
    }

    /// Reports a call whose text is left out, and gives what stands in its place.
    pub fn withhold(&mut self, call: &Call) -> Replacement {
        self.note(Concern::WithheldText, call);
        Replacement::Inline(String::new())
    }

    fn hole(&mut self, source: String, call: &Call) -> String {
        self.body.hole(Insert::Jinja { source, plain: Plain::Unknown(call.typed.clone(), call.offset) })
    }

    /// Appends a call's replacement to `out`.
    pub fn put(&mut self, out: &mut String, output: Replacement, call: &Call) {
        match output {
            Replacement::Inline(text) => *out += &text,
            Replacement::Block(text) => as_block(out, &text),
            Replacement::Jinja(source) => *out += &self.hole(source, call),
            Replacement::Code { info, code } if self.is_markdown => {
                let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
                let fence = "`".repeat(3.max(longest + 1));
                as_block(out, &format!("{fence}{}\n{code}\n{fence}", info.replace(['`', '\n'], " ")));
            }
            Replacement::Code { info, code } => {
                let language = known_language(info.split(' ').next().unwrap_or(""));
                *out += &format!(
                    "<highlight {language}>\n{}\n</highlight>",
                    code.replace("</highlight>", "<\u{200b}/highlight>")
                );
            }
        }
    }

    /// Appends a call that is not built into the old program. `inner` is translated already.
    pub fn put_theme_call(&mut self, out: &mut String, call: &Call, inner: Option<&str>) {
        let has_text = inner.is_some() || call.named.at("password").is_some();
        if is_hiding_name(&call.name) || (has_text && hides_its_text(&call.name, |key| call.named.at(key).is_some())) {
            return self.note(Concern::WithheldText, call);
        }
        let tidy = inner.map(|inner| dedent(inner, out));
        match common::translate(call, tidy.as_deref(), self.is_markdown, self.snippets) {
            Some(output) => self.put(out, output, call),
            None => self.put_stand_in(out, call, inner),
        }
    }

    fn put_stand_in(&mut self, out: &mut String, call: &Call, inner: Option<&str>) {
        let is_figure = call.name == "figure" && inner.is_none() && call.named.text("src").is_some();
        let mut arguments = arguments_of(call);
        let is_loose = |path: &&str| {
            let is_relative = !path.starts_with(['/', '.']) && !is_external(path) && !path.contains(' ');
            is_picture(path) && is_relative && !is_figure && !self.files.iter().any(|file| file.path == *path)
        };
        self.body
            .loose_pictures
            .extend(arguments.values().filter_map(Data::as_str).filter(is_loose).map(str::to_owned));
        if let Some(title) = title_among(&arguments.texts("args")).filter(|_| inner.is_some()) {
            arguments.entry("title".into()).or_insert(title.into());
        }
        let has_lines = inner.is_some_and(|inner| inner.contains('\n'));
        let is_block =
            has_lines || is_figure || (inner.is_none() && is_line_start(out) && arguments.at("args").is_none());
        let spot = (!is_figure).then(|| self.original.at(call.offset));
        let source = self.snippets.stand_in(&call.name, &arguments, inner.is_some(), is_block, spot);
        let start = self.hole(source, call);
        let Some(inner) = inner else { return out.push_str(&start) };
        let end =
            self.body.hole(Insert::Jinja { source: "{{ snippet_end() }}".into(), plain: Plain::Same(String::new()) });
        match has_lines && self.is_markdown {
            true => as_block(out, &format!("{start}\n\n{}\n\n{end}", dedent(inner, out))),
            false => out.extend([&start, inner, &end]),
        }
    }
}

/// The first picture and the first address among those without a name get one.
fn arguments_of(call: &Call) -> DataMap {
    let mut named = call.named.clone();
    let mut rest = Vec::new();
    for word in &call.positional {
        let bare = word.trim_matches(',');
        let key = [("src", is_picture(bare)), ("url", is_address(bare))].into_iter().find(|(_, fits)| *fits);
        match key.filter(|(key, _)| !named.contains_key(*key)) {
            Some((key, _)) => _ = named.insert(key.into(), bare.into()),
            None => rest.push(word.as_str()),
        }
    }
    named.extend((!rest.is_empty()).then(|| ("args".into(), rest.into_iter().collect::<Data>())));
    named
}

/// Words like `warning` or `true` choose a style. Those between them were shown.
fn title_among(words: &[String]) -> Option<String> {
    let is_style = |word: &&String| {
        word.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || b"-,".contains(&byte))
    };
    let shown = words.iter().skip_while(is_style).filter(|word| word.parse::<bool>().is_err());
    Some(shown.cloned().collect::<Vec<_>>().join(" ")).filter(|title| !title.is_empty())
}
