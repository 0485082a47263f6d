//! Habits in Jinja, and what to write instead.

use super::table::{Names, Shapes};

pub const ERB: &str = "<% %> is plain text here; write: {% for post in posts %}{{ post.title }}{% endfor %}";
pub const FILTER_WITH_COLON: &str = "a filter's arguments go in parentheses: {{ text | truncate(20) }}";

const CONDITION: &str = "a condition is written: {% if a %}…{% elif b %}…{% else %}…{% endif %}";
const LOOP: &str = "a loop is written: {% for post in posts %}{{ post.title }}{% endfor %}";
const END: &str = "a block ends with its own word: {% if a %}…{% endif %} {% for post in posts %}…{% endfor %}";
const SET: &str = r#"a variable is set with: {% set name = "value" %}"#;
const INCLUDE: &str = r#"a template is included by its name in quotes: {% include "header.html" %}"#;
const BLOCK: &str = "a layout's block is marked, and filled, with: {% block main %}…{% endblock %}";
const COMMENT: &str = "a template's comment is written: {# note #}";
const SNIPPET: &str =
    r#"in place of a shortcode, put a file in _src/snippets and call it: {{ snippet("note", kind="tip") }}"#;
const URL: &str = r#"url_for gives a link that starts with the site's own path: {{ url_for("style.css") }}"#;
const FULL_URL: &str = "a full address is {{ post.permalink }}, or {{ path | absolute_url }}";
const DATE: &str = r#"a date is formatted with: {{ post.date | date }} or {{ post.date | strftime("%-d %B %Y") }}"#;
const NOW: &str = r#"the time of the build is site.now: {{ site.now | strftime("%Y") }}"#;
const ALL_POSTS: &str = "posts are listed by site.data: {% for post in site.data.all_posts %}…{% endfor %}";
const LENGTH: &str = "to count a list or a text, write: {{ items | length }}";
const CONTAINS: &str = r#"to look in a list or a text, write: {% if "birds" in post.tags %}…{% endif %}"#;
const EMPTY: &str = "what is empty or missing counts as false: {% if not items %}…{% endif %}";
const PART: &str = "to take part of a list or a text, write: {{ items[:5] }} {{ items[2:] }}";
const CASE: &str = "letter case is changed with: {{ text | upper }} {{ text | lower }}";
const TRIM: &str = "spaces are cut off with: {{ text | trim }}";
const REPLACE: &str = r#"text is replaced, or removed, with: {{ text | replace("old", "new") }}"#;
const JOIN: &str = r#"a list is joined with: {{ items | join(", ") }}"#;
const JSON: &str = "JSON is made with: {{ items | tojson }}";
const WHERE: &str = r#"posts are picked with: {% for post in posts.where("tags", "birds") %}…{% endfor %}"#;
const MAP: &str = r#"one field of each item is taken with: {{ posts | map(attribute="title") | join(", ") }}"#;
const SORT: &str = r#"posts are sorted with: {% for post in posts.sort_by("title") %}…{% endfor %}"#;
const NUMBER: &str = r#"a value is converted with: {{ "5" | int }} {{ 5 | string }}"#;
const FIELD: &str = "a header's keys are fields of the post itself: {{ post.title }}";

// Jinja's messages.
const SYNTAX: &str = "^syntax error: (?!unexpected end of input)";
const SYNTAX_OR_UNDEFINED: &str = "^syntax error: (?!unexpected end of input)|^undefined value";
const STRAY_WORD: &str = "^syntax error: unexpected identifier";
const STRAY_CHARACTER: &str = "^syntax error: unexpected character";

pub const SHAPES: Shapes = &[
    // Go templates and Handlebars.
    (SYNTAX, r"\{\{-?\s*[<%]", SNIPPET),
    (SYNTAX, r"\{\{-?\s*(/\*|!--)", COMMENT),
    (SYNTAX, r"\{\{-?\s*(range\s+[^\s(|]|#each\b|for\s+\w)", LOOP),
    (r"^undefined value: `range\.", r"\{\{-?\s*range\s", LOOP),
    (SYNTAX_OR_UNDEFINED, r"\{\{-?\s*(#?if\s|else\b|with\s+[.$])", CONDITION),
    ("^undefined value: `end`", r"\{\{-?\s*end\s*-?\}\}", END),
    (SYNTAX, r"\{\{-?\s*(end(if|for)\b|/\w)", END),
    (SYNTAX, r#"\{\{-?\s*(>|(partial|partialCached|template|include|render)\s+")"#, INCLUDE),
    (SYNTAX, r#"\{\{-?\s*((define|block)\s+"|yield\s+:)"#, BLOCK),
    (STRAY_CHARACTER, r"\$\w+\s*:?=(?!=)", SET),
    (
        r"^syntax error: unexpected `\.`",
        r"[{(,]-?\s*\.(\w|\s|\})",
        "a field has no dot in front, and is in lower case: {{ title }} {{ site.name }}",
    ),
    (SYNTAX, r"\{\{-?\s*len\s+[\w.$]", LENGTH),
    (SYNTAX, r"\{\{-?\s*printf\s", r#"text is formatted with: {{ "%s: %d" | format(title, 5) }}"#),
    (r"^syntax error: unexpected `\}`", r"\{\{\{\s*[\w.]+\s*\}\}", "HTML is printed as it is with: {{ text | safe }}"),
    // Liquid.
    (SYNTAX_OR_UNDEFINED, r"\{%-?\s*include\s+[\w/.-]+\.(html?|md|liquid|njk|svg|xml)\s*-?%\}", INCLUDE),
    (
        SYNTAX,
        r#"\{%-?\s*include\s+(""|[\w/.-]+)(\s*,|\s+with\s+(?!context)|\s+\w+\s*=)"#,
        r#"an included template sees the variables around it: {% with size = 2 %}{% include "header.html" %}{% endwith %}"#,
    ),
    ("template name was not a string", r"\{%-?\s*include\s+[\w/-]+\s*-?%\}", INCLUDE),
    (
        SYNTAX_OR_UNDEFINED,
        r"\{%-?\s*extends\s+[\w/.-]+\.html\s*-?%\}",
        r#"a layout's name goes in quotes: {% extends "base.html" %}"#,
    ),
    (
        STRAY_WORD,
        r"\bfor\s.*\s(limit|offset)\s*:",
        "in place of limit and offset, write: {% for item in items[2:7] %}…{% endfor %}",
    ),
    (
        STRAY_WORD,
        r"\bfor\s.*\sin\s.*\sreversed\b",
        "to loop backwards, write: {% for item in items | reverse %}…{% endfor %}",
    ),
    (
        SYNTAX_OR_UNDEFINED,
        r"\sin\s+\(?\w+\.\.\w",
        "a range stops before its end: {% for number in range(1, 6) %}…{% endfor %}",
    ),
    (STRAY_WORD, r#"[\w")\]]\s+contains\s+[\w"]"#, CONTAINS),
    (STRAY_WORD, r"\{%-?\s*else\s+if\b", CONDITION),
    // JavaScript and Ruby.
    (SYNTAX, r"\.(each\w*\s+do\b|each\s*\{|forEach\s*\()|\bfor\s+\(?((const|let|var)\s+\w|\w+\s+of\s)", LOOP),
    ("^syntax error: unknown `=`", r"\{%=", "a value is printed with: {{ title }}"),
    ("unknown statement", r"\{%-?\s*\w+\s*=(?!=)", SET),
    (STRAY_CHARACTER, "&&", "in place of &&, write: {% if a and b %}…{% endif %}"),
    (r"^syntax error: unexpected `\|`", r"\|\|", "in place of ||, write: {{ a or b }}"),
    ("^syntax error: unexpected `=`", "[=!]==", "values are compared with: {{ a == b }} {{ a != b }}"),
    (STRAY_CHARACTER, r#"(?<![\w")\]])!\s*[\w(]"#, "in place of !, write: {% if not a %}…{% endif %}"),
    (STRAY_CHARACTER, r"\?\?", r#"a missing value is replaced with: {{ subtitle | default("none yet") }}"#),
    (
        STRAY_CHARACTER,
        r"\w[?&]\.\w",
        "ask first for what may be missing: {% if prev_post %}{{ prev_post.title }}{% endif %}",
    ),
    (STRAY_CHARACTER, r"\.(empty|nil|blank|any|present)\?", EMPTY),
    (STRAY_CHARACTER, r"\.include\?", CONTAINS),
    (STRAY_CHARACTER, r"\?.+:", r#"in place of ? and :, write: {{ "yes" if a else "no" }}"#),
    (STRAY_CHARACTER, r"``|[$#]\{", r#"texts and values are joined with ~: {{ "By " ~ title }}"#),
    (STRAY_CHARACTER, r"[$@]\w", "a variable has no $ or @ in front: {{ title }}"),
    (
        "^syntax error: unexpected `>`",
        r"[\w)]\s*=>(?!\s*\d)",
        r#"templates have no closures, but filters that name a field: {{ posts | selectattr("date") | map(attribute="title") | join(", ") }}"#,
    ),
    (STRAY_WORD, r"\bnew\s+Date\b", NOW),
    (
        "^syntax error: unexpected `:`",
        r"\w\(([^{}\[\]]*,)?\s*\w+:",
        r#"a named argument is written with =: {{ snippet("note", kind="tip") }}"#,
    ),
    (
        "^syntax error: unexpected `:`",
        r"[(,=]\s*:\w",
        r#"there are no symbols; write text in quotes: {{ snippet("note") }}"#,
    ),
    (
        SYNTAX,
        r#"\{\{-?\s*(site\.)?(url_for|link_to|snippet|asset_url)\s+[\w"]"#,
        r#"a function's arguments go in parentheses: {{ url_for("style.css") }}"#,
    ),
];

pub const FOREIGN_STATEMENTS: Names = &[
    ("assign let var const", SET),
    ("elsif elseif", CONDITION),
    ("case when switch", CONDITION),
    ("unless", "in place of unless, write: {% if not a %}…{% endif %}"),
    ("end endunless endcase endeach", END),
    ("capture endcapture", "text is captured with: {% set name %}…{% endset %}"),
    ("comment", COMMENT),
    ("render include_relative include_cached partial", INCLUDE),
    ("layout", r#"a layout is named with: {% extends "base.html" %}"#),
    ("content_for yield section define", BLOCK),
    ("each foreach range tablerow", LOOP),
    ("highlight", "code is highlighted by a fence, or with: <highlight ruby>puts 1</highlight>"),
    ("link post_url", r#"url_for takes a post's data id or an asset's path: {{ url_for("style.css") }}"#),
    ("cycle", r#"values take turns with: {% for item in items %}{{ loop.cycle("odd", "even") }}{% endfor %}"#),
    ("increment decrement", "a loop counts by itself: {% for item in items %}{{ loop.index }}{% endfor %}"),
    ("echo", "a value is printed with: {{ title }}"),
    (
        "seo feed_meta",
        r#"there are no plugin tags; the built-in frame writes the page's head: {% extends "plainsite/base.html" %}"#,
    ),
];

/// Those that Jinja has too are here for arguments that differ from Liquid's.
pub const FOREIGN_FILTERS: Names = &[
    ("date date_to_string date_to_long_string dateFormat readableDate strftime", DATE),
    ("date_to_xmlschema dateToRfc3339 htmlDateString", "write: {{ post.date | rfc3339 }}"),
    ("date_to_rfc822 dateToRfc822", "write: {{ post.date | rfc2822 }}"),
    ("relative_url relURL url", URL),
    ("absURL", FULL_URL),
    ("upcase downcase uppercase lowercase", CASE),
    ("size len", LENGTH),
    ("strip lstrip rstrip", TRIM),
    ("strip_newlines", r#"write: {{ text | replace("\n", "") }}"#),
    ("strip_html plainify", "write: {{ text | striptags }}"),
    ("markdownify", "write: {{ text | markdown }}"),
    ("jsonify json dump inspect", JSON),
    (
        "xml_escape escape_once htmlEscape h",
        "what is printed is escaped already, bar HTML, for which write: {{ content | forceescape }}",
    ),
    ("safeHTML raw html_safe", "HTML is printed as it is with: {{ text | safe }}"),
    ("url_encode uri_escape cgi_escape", "write: {{ text | urlencode }}"),
    ("slug urlize handleize", "write: {{ text | slugify }}"),
    ("append prepend", r#"texts and values are joined with ~: {{ "By " ~ title }}"#),
    ("plus minus times divided_by modulo", "sums are written with + - * / // and %: {{ (a + 1) * 2 }}"),
    ("remove remove_first replace replace_first", REPLACE),
    ("truncatewords", "text is cut between words, at a count of characters: {{ text | truncate(160) }}"),
    ("number_of_words wordcount countwords", "a post counts its own words: {{ post.word_count }}"),
    ("where where_exp", WHERE),
    ("map", MAP),
    ("sort sort_by sort_natural", SORT),
    (
        "group_by group_by_exp",
        r#"posts are grouped with: {% for group in posts.group_by("date.year") %}{{ group.name }}{% endfor %}"#,
    ),
    ("limit head offset slice", PART),
    ("uniq", "write: {{ items | unique | list }}"),
    ("compact", "write: {{ items | select | list }}"),
    ("concat", "lists are joined with +: {{ items + items }}"),
    ("join array_to_sentence_string delimit", JOIN),
    ("default", r#"write: {{ subtitle | default("none yet") }}"#),
    ("to_integer", NUMBER),
];

pub const FOREIGN_VARIABLES: Names = &[
    (
        "forloop",
        "a loop's own variable is loop: {% for item in items %}{{ loop.index }} {{ loop.first }} {{ loop.last }}{% endfor %}",
    ),
    (
        "nil null undefined",
        "the word is none, and what is missing counts as false: {% if not subtitle %}…{% endif %} {{ a is none }}",
    ),
    ("blank empty", EMPTY),
    ("site.posts site.pages site.Pages site.RegularPages collections", ALL_POSTS),
    (
        "site.tags",
        r#"tags are groups of posts: {% for tag in site.data.all_posts.group_by("tags") %}{{ tag.name }}{% endfor %}"#,
    ),
    (
        "site.categories",
        "categories are the folders in _src/data: {% for category in site.data.subs %}{{ category.name }}{% endfor %}",
    ),
    (
        "paginator pagination",
        "a route with `data` cut into pages gives posts, prev_page and next_page: {% for post in posts %}…{% endfor %}",
    ),
    ("site.title site.Title", "unless config.yml sets this key, the site's name is: {{ site.name }}"),
    ("site.baseurl site.BaseURL", URL),
    ("site.time now Time Date", NOW),
    ("jekyll hugo eleventy", "the name of the environment is: {{ site.env }}"),
    (
        "page.previous page.next",
        "a post's neighbours are prev_post and next_post: {% if prev_post %}{{ link_to(prev_post) }}{% endif %}",
    ),
    ("page.data post.data page.Params post.Params", FIELD),
    (
        "include",
        r#"an included template sees the variables around it: {% with size = 2 %}{% include "header.html" %}{% endwith %}"#,
    ),
    ("yield", "a layout prints the post with: {{ content }}"),
    ("JSON", JSON),
];

/// With or without parentheses.
pub const FOREIGN_FIELDS: Names = &[
    ("size length", LENGTH),
    (
        "first last",
        "the ends of a list, and its first five, are: {{ items | first }} {{ items | last }} {{ items[:5] }}",
    ),
    ("upcase downcase", CASE),
    ("to_s to_i", NUMBER),
    ("to_json", JSON),
    ("excerpt", "the start of a post is its summary: {{ post.summary }}"),
    ("templateContent", "a post's HTML is its content: {{ post.content }}"),
    ("Title Content Date Summary Permalink RelPermalink", "fields are in lower case: {{ post.title }} {{ post.url }}"),
];

/// Only with parentheses: without, such a name is more likely a missing key.
pub const FOREIGN_METHODS: Names = &[
    ("slice substring substr limit", PART),
    ("toUpperCase toLowerCase", CASE),
    ("trim", TRIM),
    ("gsub replaceAll", REPLACE),
    ("includes contains indexOf", CONTAINS),
    ("startsWith endsWith", r#"write: {{ text is startingwith("a") }} {{ text is endingwith("z") }}"#),
    ("join", JOIN),
    ("each forEach", LOOP),
    ("select", WHERE),
    ("sort", SORT),
    ("toString", NUMBER),
    ("toISOString toLocaleDateString toDateString getFullYear Format", DATE),
];
