//! Habits in Rhai, and what to write instead.

use super::table::{Names, Shapes};

pub const INTERPOLATION: &str = "only text in backticks takes in values: `${post.slug}/index.html`";

const CLOSURE: &str = "a closure is written: posts.map(|post| post.title)";
const FUNCTION: &str = "a function is written: fn double(n) { n * 2 }";
const LOOP: &str = "a loop is written: for post in posts { print(post.title); }";
const CONDITION: &str = "a condition is written: if a { 1 } else if b { 2 } else { 3 }";
const MAP: &str = r#"a map has # in front, and a colon after each key: #{ title: "Home", size: 5 }"#;
const ROUTE: &str =
    r#"a route takes one map: site.route(#{ url_pattern: "all.html", template: "index.html", data: posts / 10 });"#;
const IMPORT: &str = r#"another script is loaded with: import "lib/urls" as urls;"#;
const EXPORT: &str = "nothing need be exported; each function in _src/extensions is a helper: fn double(n) { n * 2 }";
const PRINT: &str = "to show a value while building, write: print(text);";
const NOTHING: &str = r#"a missing value is (): if post.subtitle == () { print("none"); }"#;
const LENGTH: &str = "to count a list or a text, write: items.len";
const CONTAINS: &str = "to look in a list or a text, write: items.contains(1)";
const FILTER: &str = "items are picked with: posts.filter(|post| post.featured == true)";
const JSON: &str = "JSON is made with: items.to_json()";
const LOAD: &str = r#"files under _src are reached with site.load and site.files: site.files("assets/*.css")"#;
const BRACES: &str = r#"a block always goes in braces: if a { print("yes"); }"#;
const DEFAULT: &str = r#"a missing value is replaced with ??: post.subtitle ?? "none yet""#;

// Rhai's messages.
const SYNTAX: &str = "^invalid Rhai: (Expecting|Unexpected)";
const UNENDED: &str = "^invalid Rhai: Expecting ';'";
const UNOPENED: &str = r"^invalid Rhai: Expecting '\{'";
const QUESTION_MARK: &str = r"^invalid Rhai: Unknown operator: '\?'";
const ANY_CODE: &str = "";

pub const SHAPES: Shapes = &[
    (
        "^invalid Rhai: Invalid character",
        ANY_CODE,
        r#"text goes in double quotes, and single ones hold one character: "text""#,
    ),
    ("^invalid Rhai: '#'", r"#\s+\{", MAP),
    ("^invalid Rhai: '#'", r"(^|\s)#(?!\s*[\[(])", "a comment is written: // note"),
    (SYNTAX, r"\bfunction\s*\(", CLOSURE),
    (SYNTAX, r"\b(function|def|func)\s+\w", FUNCTION),
    (SYNTAX, r"\.(each\w*|times)\s*(do\b|\{)|\.forEach\s*\(", LOOP),
    (SYNTAX, r"\bfor\s*\(\s*(let|var|const)\s+\w+\s*=", "a loop that counts is written: for n in 0..5 { print(n); }"),
    (SYNTAX, r"\bfor\s*\(\s*((let|var|const)\s|\w+\s+(in|of)\s)|\bfor\s+\w+\s+of\s", LOOP),
    (SYNTAX, r"\.(select|reject)\s*(do\b|\{)", FILTER),
    (SYNTAX, r"\bdo\s*\||\.\w+\s*\{\s*\||\(&:\w", CLOSURE),
    (SYNTAX, r"\broute(\s+[\w:]|\s*\(\s*(\{|:\w|\w+:(?!:)))", ROUTE),
    // The arms of a switch have => too.
    (SYNTAX, r#"(^|[\s({,]):\w+\s*=>|^(?!.*\bswitch\b).*[({]\s*""\s*=>"#, MAP),
    (UNENDED, r#"^\s*""\s*=>[^{]*$"#, MAP),
    ("^invalid Rhai: Expecting ':'", "=>", MAP),
    (
        "^invalid Rhai: Expecting (?!.*switch)",
        r"^(?!.*\bswitch\b).*([(=:]|\([^()]*,)\s*(\w+|\([\w\s,]*\))\s*=>",
        CLOSURE,
    ),
    (UNENDED, r#"(?<![#$])\{\s*(\w+|"")\s*:(?!:)"#, MAP),
    // One key of a map that was opened on an earlier line.
    (UNENDED, r#"^\s*(\w+|"")\s*:(?!:)"#, MAP),
    (
        "^invalid Rhai: Expecting ',' to separate the arguments",
        r"(^|\(|^[^{]*,)\s*\w+:(?!:)",
        "named arguments go in one map: posts.paginate(#{ page_size: 5 })",
    ),
    (
        r"^invalid Rhai: (Unexpected ':'|Expecting '\}')",
        r"[(\[{,=]\s*:\w|\w:\s+:\w",
        r#"there are no symbols; write text in quotes: posts.group_by("tags")"#,
    ),
    (UNENDED, r"^\s*(require|require_relative)\s|^\s*import\s.*\sfrom\s", IMPORT),
    (UNENDED, r"^\s*puts\s", PRINT),
    (SYNTAX, r"\b(elsif|elif|elseif)\s", CONDITION),
    (SYNTAX, r"\bunless\s+[\w(!]", r#"in place of unless, write: if !a { print("no"); }"#),
    (
        SYNTAX,
        r#"[\w")\]]\s+(and|or)\s+[\w"(!]|(?<![\w.])not\s+\w"#,
        "in place of and, or and not, write: (a && b) || !a",
    ),
    (UNOPENED, r"\bif\s*\([^{]*\)\s*\w[^{]*;|\sthen\b|^\s*if\s[^{]*:\s*$", CONDITION),
    (UNENDED, r#"^[^{}=]*[\w")]\s+(?<!else )if\s[^{]*$"#, CONDITION),
    (SYNTAX, r"^\s*end\s*$", BRACES),
    (UNOPENED, "^[^{]*$", BRACES),
    (UNENDED, r"\btypeof\s", "write: type_of(text)"),
    (QUESTION_MARK, r"\.include\?", CONTAINS),
    (QUESTION_MARK, r"\.(empty|any)\?", "write: items.is_empty"),
    (QUESTION_MARK, r"\?.+:", r#"in place of ? and :, write: if a { "yes" } else { "no" }"#),
    (r"^invalid Rhai: Unknown operator: '(\+\+|--)'", ANY_CODE, "write: count += 1;"),
    (
        "^invalid Rhai: Expecting name of a variable",
        r"\b(let|const)\s*[\[{]",
        "values are taken out one at a time: let title = post.title;",
    ),
    (
        "^invalid Rhai: Unexpected '/'",
        r"[(=,]\s*/[^/]+/",
        r#"a regular expression is written as text: text.matches("^a+")"#,
    ),
    ("^invalid Rhai: Unexpected '%'", r"%w[\[(]", r#"an array is written: ["a", "b"]"#),
    (
        "^invalid Rhai: Expecting literal",
        r"\bcase\s",
        r#"a switch is written: switch count { 1 => "one", _ => "more" }"#,
    ),
    ("^invalid Rhai: '[$@]'", r"[$@]\w", "a variable has no $ or @ in front: site.data"),
    ("^invalid Rhai: 'default'", r"\bexport\s+default\b", EXPORT),
    ("^invalid Rhai: 'new'", r"\bnew\s+Date\b", "the time of the build is: site.now"),
    // These words are reserved as keys too, for which the usual help is right.
    ("^invalid Rhai: 'var'", r"\bvar\s+\w", r#"a variable is declared with let: let name = "value";"#),
    ("^invalid Rhai: '(null|nil)'", r"(?<!\.)\b(null|nil)\b(?!\s*:)|\.nil\?", NOTHING),
    ("^invalid Rhai: 'module'", r"\bmodule\.exports\b", EXPORT),
    (
        "^invalid Rhai: '(async|await)'",
        r"\b(async|await)\s+[\w(]",
        "nothing is asynchronous; leave out async and await",
    ),
    ("^invalid Rhai: Expecting a boolean expression", r#"\|\|\s*["\d]"#, DEFAULT),
    (
        r"^Data type incorrect: \(\) \(expecting bool\)",
        r"\bif\s+!?[\w.]+\s*\{",
        r#"a condition must be true or false, but a missing value is (); compare it: if post.featured == true || post.subtitle != () { print("yes"); }"#,
    ),
    (
        r"^For loop expects iterable|for type '\(\)'$|^there is no function \S+ \(\(\)",
        r"\bsite\.(posts|pages)\b",
        "posts are listed by: site.data.all_posts",
    ),
    (
        r"^there is no function sort \(object",
        ANY_CODE,
        r#"posts are sorted by a field: posts.sort_by("title").reverse()"#,
    ),
    (r"^there is no function << \(array", ANY_CODE, "write: items.push(3);"),
];

/// Variables that do not exist, and symbols that Rhai refuses.
pub const FOREIGN_WORDS: Names = &[
    ("=== !==", r#"values are compared with == and !=: if a == b { print("same"); }"#),
    ("...", "arrays, and maps, are joined with +: items + [3]"),
    ("undefined None", NOTHING),
    ("True False", "true and false are in lower case: let is_shown = true;"),
    ("console", PRINT),
    ("JSON", JSON),
    ("Object", "a map lists its own keys and values: #{ a: 1 }.keys()"),
    ("Math", "these are plain functions and methods: max(1, 2) + (2.5).floor()"),
    ("Time Date", "the time of the build is: site.now"),
    ("File Dir fs YAML", LOAD),
    ("process ENV", "a script cannot read the environment; the name that --env gives is: site.env"),
    ("collections", "posts are listed by: site.data.all_posts"),
];

pub const FOREIGN_FUNCTIONS: Names = &[
    ("String", "write: count.to_string()"),
    ("parseInt Number", r#"write: parse_int("5")"#),
    ("puts", PRINT),
    ("require require_relative", IMPORT),
];

/// Methods and fields. None that Rhai has is here, since its fault would lie in the arguments.
pub const FOREIGN_MEMBERS: Names = &[
    ("length size", LENGTH),
    ("forEach each", LOOP),
    ("includes include", CONTAINS),
    ("select reject", FILTER),
    ("collect", CLOSURE),
    ("first last", "the ends of a list, and its first five, are: [items.first(), items.last(), posts.take(5)]"),
    ("slice", "part of a list of posts, or of an array, is: [posts.drop(2).take(5), items.extract(0..2)]"),
    ("substring substr", "write: text.sub_string(0, 2)"),
    ("toUpperCase upcase upper", "write: text.to_upper()"),
    ("toLowerCase downcase lower", "write: text.to_lower()"),
    ("startsWith endsWith start_with end_with", r#"write: text.starts_with("a") || text.ends_with("z")"#),
    ("indexOf", "write: items.index_of(1)"),
    ("gsub replaceAll", r#"write: text.replace("old", "new")"#),
    ("strip", "write: text.trim()"),
    ("concat", "arrays, and lists of posts, are joined with +: items + [3]"),
    ("toString to_s", "write: count.to_string()"),
    ("to_i", r#"write: parse_int("5")"#),
    ("getFullYear toISOString toLocaleDateString", r#"a date is formatted with: post.date.strftime("%Y")"#),
];
