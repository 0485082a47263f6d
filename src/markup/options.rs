//! What can be set under `markdown:`, in the config or in a post's header.

use pulldown_cmark::Options;

use crate::diagnostic::{Diagnostic, Result};
use crate::formats::Data;

/// What the parser does whatever the options. Heading attributes are left off: they would eat the end of `# GET /users/{id}`.
pub const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_GFM);

/// The language of a text.
#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Dialect {
    Markdown,
    Html,
    /// Shown as it is.
    Raw,
    /// The data of a drawing from Obsidian's Excalidraw plugin. Only its exported picture is shown.
    Drawing,
    /// For a renderer of the site's, which turns it into HTML.
    Other,
}

/// The content type of a `Dialect::Drawing`.
pub const DRAWING: &str = "excalidraw";

impl Dialect {
    /// That of a content type, or of a file's extension.
    pub fn of_type(content_type: &str) -> Self {
        match content_type {
            "md" | "markdown" => Self::Markdown,
            "html" | "htm" => Self::Html,
            "raw" => Self::Raw,
            DRAWING => Self::Drawing,
            _ => Self::Other,
        }
    }
}

/// All that decides how a text is read.
#[derive(Clone, Copy, Hash)]
pub struct Syntax {
    pub dialect: Dialect,
    pub options: MarkdownOptions,
    /// Whether it may use Jinja.
    pub is_template: bool,
}

impl Syntax {
    /// That of a Markdown post on a site with no options.
    pub const USUAL: Self = Self { dialect: Dialect::Markdown, options: MarkdownOptions::USUAL, is_template: true };
}

/// What a formula becomes.
#[derive(Clone, Copy, Default, PartialEq, Hash)]
pub enum MathMode {
    #[default]
    Off,
    MathMl,
    /// Kept as typed, for a script to typeset.
    Tex,
}

macro_rules! options {
    ($($switch:ident),*) => {
        /// `default` has all of them off.
        #[derive(Clone, Copy, Default, PartialEq, Hash)]
        pub struct MarkdownOptions {
            pub math: MathMode,
            /// Whether the text was written in Obsidian. No key sets it.
            pub is_in_vault: bool,
            $(pub $switch: bool,)*
        }

        impl MarkdownOptions {
            pub const NAMES: &[&str] = &["math", $(stringify!($switch)),*];

            fn switch(&mut self, name: &str) -> Option<&mut bool> {
                match name {
                    $(stringify!($switch) => Some(&mut self.$switch),)*
                    _ => None,
                }
            }
        }
    };
}

options!(
    smart_punctuation,
    kramdown_dollars,
    hard_breaks,
    autolinks,
    emoji,
    definition_lists,
    toc,
    code_titles,
    mermaid,
    figures,
    cjk,
    note_links,
    stub_links,
    hashtags,
    callouts,
    components,
    marks,
    comments,
    other_syntax_warnings
);

impl MarkdownOptions {
    /// What a site has unless it says otherwise.
    pub const USUAL: Self = Self {
        math: MathMode::MathMl,
        is_in_vault: false,
        smart_punctuation: false,
        kramdown_dollars: false,
        hard_breaks: false,
        autolinks: true,
        emoji: true,
        definition_lists: true,
        toc: true,
        code_titles: true,
        mermaid: true,
        figures: true,
        cjk: true,
        note_links: true,
        stub_links: false,
        hashtags: false,
        callouts: true,
        components: true,
        marks: true,
        comments: true,
        other_syntax_warnings: true,
    };

    /// `name` is one of `NAMES`.
    pub fn set(&mut self, name: &str, value: &Data) -> Result<()> {
        if let Some(switch) = self.switch(name) {
            let wrong = || Diagnostic::new(format!("`{name}` is a switch")).help("write true or false");
            *switch = value.to_flag().ok_or_else(wrong)?;
            return Ok(());
        }
        self.math = match (value.to_flag(), value.as_str().map(str::to_lowercase).as_deref()) {
            (Some(false), _) => MathMode::Off,
            // A post that only asks for maths gets the site's kind.
            (Some(true), _) if self.math == MathMode::Tex => MathMode::Tex,
            (Some(true), _) | (_, Some("mathml")) => MathMode::MathMl,
            (_, Some("tex")) => MathMode::Tex,
            _ => return Err(Diagnostic::new("this is no way to show `math`").help("write mathml, tex or false")),
        };
        Ok(())
    }
}
