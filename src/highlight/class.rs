//! The few CSS classes that a grammar's many scopes come down to.

use std::sync::LazyLock;

use syntect::parsing::Scope;

/// The kind of token that a byte of code belongs to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Plain,
    Comment,
    String,
    Escape,
    Number,
    Constant,
    Keyword,
    Operator,
    Storage,
    Type,
    Function,
    Builtin,
    Variable,
    Tag,
    Attribute,
    Heading,
    Inserted,
    Deleted,
    Prompt,
}

/// Each class, its CSS name, and the scope whose colour it takes from a theme.
pub const CLASSES: [(Class, &str, &str); 18] = [
    (Class::Comment, "c", "comment.line"),
    (Class::String, "s", "string.quoted.double"),
    (Class::Escape, "se", "constant.character.escape"),
    (Class::Number, "m", "constant.numeric"),
    (Class::Constant, "kc", "constant.language"),
    (Class::Keyword, "k", "keyword.control"),
    (Class::Operator, "o", "keyword.operator"),
    (Class::Storage, "kd", "storage.type"),
    (Class::Type, "nc", "entity.name.class"),
    (Class::Function, "nf", "entity.name.function"),
    (Class::Builtin, "nb", "support.function"),
    (Class::Variable, "nv", "variable.language"),
    (Class::Tag, "nt", "entity.name.tag"),
    (Class::Attribute, "na", "entity.other.attribute-name"),
    (Class::Heading, "gh", "markup.heading"),
    (Class::Inserted, "gi", "markup.inserted"),
    (Class::Deleted, "gd", "markup.deleted"),
    (Class::Prompt, "gp", "comment.line"),
];

/// The first prefix that fits decides. Any other scope keeps the class of what is around it.
const PREFIXES: [(&str, Class); 33] = [
    ("comment", Class::Comment),
    ("string.unquoted.argument", Class::Plain),
    ("string", Class::String),
    ("constant.character.escape", Class::Escape),
    ("constant.numeric", Class::Number),
    ("constant", Class::Constant),
    ("keyword.operator", Class::Operator),
    ("keyword", Class::Keyword),
    ("storage", Class::Storage),
    ("entity.name.function", Class::Function),
    ("entity.name.tag", Class::Tag),
    ("entity.name.section", Class::Heading),
    ("entity.name", Class::Type),
    ("entity.other.attribute-name", Class::Attribute),
    ("entity.other.inherited-class", Class::Type),
    ("support.type.property-name", Class::Attribute),
    ("support.type", Class::Type),
    ("support.class", Class::Type),
    ("support.constant", Class::Constant),
    ("support", Class::Builtin),
    ("variable.function", Class::Function),
    ("variable.language", Class::Variable),
    ("variable.annotation", Class::Attribute),
    ("variable.other.readwrite.instance", Class::Variable),
    ("markup.heading", Class::Heading),
    ("markup.inserted", Class::Inserted),
    ("markup.deleted", Class::Deleted),
    ("markup.raw", Class::String),
    ("meta.diff", Class::Heading),
    ("meta.interpolation", Class::Plain),
    ("meta.embedded", Class::Plain),
    ("meta.template.expression", Class::Plain),
    ("source", Class::Plain),
];

static SCOPES: LazyLock<Vec<(Scope, Class)>> =
    LazyLock::new(|| PREFIXES.iter().filter_map(|(prefix, class)| Some((Scope::new(prefix).ok()?, *class))).collect());

impl Class {
    /// The class of the innermost scope that has one.
    pub fn of(scopes: &[Scope]) -> Option<Self> {
        scopes
            .iter()
            .rev()
            .find_map(|&scope| SCOPES.iter().find(|(prefix, _)| prefix.is_prefix_of(scope)).map(|(_, class)| *class))
    }

    /// The class in the HTML, like `k` for a keyword. Empty for plain text.
    pub fn css_name(self) -> &'static str {
        CLASSES.iter().find(|(class, ..)| *class == self).map_or("", |(_, name, _)| name)
    }
}
