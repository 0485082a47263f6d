//! What a site may not exceed. The book's limits page states each of these.

use std::time::Duration;

pub const MIB: usize = 1 << 20;

/// A post, template, script, snippet or other file that is read as text.
pub const TEXT_BYTES: usize = 16 * MIB;
/// A file for `site.load`.
pub const DATA_BYTES: usize = 64 * MIB;
/// A header, `config.yml` or `_meta.yml`.
pub const HEADER_BYTES: usize = MIB;
/// How far aliases may expand a YAML document beyond its own size, in bytes.
pub const YAML_EXPANSION: usize = 8 * MIB;
/// Lists and maps inside one another, in YAML, scripts and templates.
pub const DATA_NESTING: usize = 100;
/// Cells of a CSV file, counting those that short rows lack.
pub const CSV_CELLS: usize = 10_000_000;
/// A pattern for `site.files` or `site.filter`.
pub const PATTERN_BYTES: usize = 2000;
/// One `{{ … }}` or `{% … %}`; Jinja compiles a chain of operators by recursion.
pub const JINJA_TAG_BYTES: usize = 100_000;
/// Folders inside one another under `_src`.
pub const FOLDER_DEPTH: usize = 64;
/// Symbolic links to folders that one scan follows.
pub const FOLDER_LINKS: usize = 1000;

/// Snippets inside one another; and embedded posts for which one thread has room.
pub const EMBED_DEPTH: usize = 32;
/// Snippets that one page or post renders in all.
pub const SNIPPET_CALLS: usize = 50_000;
/// The notes and the parts that one post embeds, each as often as it does: their number, and their size.
pub const EMBEDS: usize = 50_000;
pub const EMBEDDED_BYTES: usize = 32 * MIB;
/// Steps of one template; every 64 bytes that it builds cost one more.
pub const TEMPLATE_FUEL: u64 = 30_000_000;
/// Steps of `routes.rhai`, or of one call of a function.
pub const SCRIPT_OPERATIONS: u64 = 50_000_000;
/// Catches scripts whose steps are few but slow.
pub const SCRIPT_TIME: Duration = Duration::from_secs(20);
pub const SCRIPT_STRING_BYTES: usize = 64 * MIB;
pub const SCRIPT_ITEMS: usize = 2_000_000;
pub const SCRIPT_CALL_DEPTH: usize = 100;
/// A script that goes through a list of this many posts is noted, and gets a warning if all pages
/// together go through this many times as many posts as the site has.
pub const NOTED_SCAN_POSTS: usize = 50;
/// Those that are read from git.
pub const VERSIONS: usize = 100;
pub const OUTPUTS: usize = 1_000_000;
pub const COMMAND_TIME: Duration = Duration::from_secs(20);

/// One stylesheet, with all that it loads.
pub const SASS_TIME: Duration = Duration::from_secs(20);
/// What the process that compiles one stylesheet holds, its stack included.
pub const SASS_MEMORY_BYTES: usize = 512 * MIB;

pub const IMAGE_PIXELS: u64 = 100_000_000;
/// Pixels that all threads together hold decoded at one time.
pub const IMAGE_PIXELS_IN_FLIGHT: u64 = 100_000_000;

/// A block of metadata, or a photo packed in another file, that is held to look for a GPS position in it.
pub const METADATA_BYTES: u64 = 64 * MIB as u64;
/// Pictures, blocks or atoms inside one another in one file.
pub const MEDIA_DEPTH: usize = 12;
/// Atoms side by side, and places that are overwritten, in one file.
pub const MEDIA_PARTS: usize = 2_000_000;
/// How many times over a file may be read to find its positions.
pub const POSITION_PASSES: u64 = 64;

/// All the text that the macros of one formula go through, where each use counts 1,000 bytes more.
pub const MACRO_BYTES: usize = 16 * MIB;

/// A formula with its macros expanded.
pub const FORMULA_BYTES: usize = 50_000;
/// Typesetting takes stack for each level of a formula.
pub const FORMULA_DEPTH: usize = 2000;

/// Quotes, lists and emphasis inside one another.
pub const MARKUP_DEPTH: usize = 1000;
/// How often a text is parsed again because a comment in it has misled the parser.
pub const COMMENT_ROUNDS: usize = 50;
/// Each `[TOC]` repeats all headings of its page.
pub const CONTENTS: usize = 100;

/// Anything longer between `[[` and `]]` is text.
pub const WIKI_LINK_BYTES: usize = 1000;

pub const HIGHLIGHT_LINE_BYTES: usize = 10_000;
pub const HIGHLIGHT_BLOCK_BYTES: usize = MIB;
/// Of a site's own grammar, and of all its patterns together once their variables are filled in.
pub const GRAMMAR_BYTES: usize = 4 * MIB;

/// Deep enough for every depth above to be refused before the stack runs out.
pub const STACK_BYTES: usize = 256 * MIB;
