//! A post's header as other tools and slips of the hand leave it. Missing one would publish a draft.

use std::ops::Range;

use super::data::{DataMap, parse_flag};
use super::header::{Document, Split, settings, split_header};
use super::header_keys::KeyRule;
use super::yaml::parse_yaml;
use crate::diagnostic::{Diagnostic, Origin, Result, count_lines};
use crate::limits;

/// Past these a line that looks like a header's is prose.
const MOST_LINES: usize = 100;

fn lines(text: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
    let mut end = 0;
    let all = text.split_inclusive('\n').map(move |line| {
        end += line.len();
        (line.trim_matches(is_blank), end - line.len()..end)
    });
    all.filter(|(line, _)| !line.is_empty())
}

/// What people type between a key and its value.
pub const KEY_ENDS: [char; 3] = [':', '：', '='];

/// The key in lower case, and the value.
fn setting(line: &str) -> Option<(String, &str)> {
    let (key, value) = line.split_once(KEY_ENDS)?;
    // Hugo's headers may be JSON, which is reported and not read.
    let key = key.trim_start_matches(['{', ' ']).trim_matches('"');
    let value = value.trim_end_matches([',', '}']);
    let is_key = key.trim_end().chars().all(|c| c.is_alphanumeric() || "_-".contains(c)) && !key.is_empty();
    (is_key && !value.starts_with('/')).then(|| (key.trim_end().to_lowercase(), value.trim()))
}

fn is_telling(line: &str) -> bool {
    setting(line).is_some_and(|(key, _)| KeyRule::ShowsHeader.holds_for(&key))
}

/// `typed` is the line with its indent.
fn may_be_in_header(line: &str, typed: &str) -> bool {
    setting(line).is_some() || typed.starts_with([' ', '\t']) || line.starts_with(['-', '#', '['])
}

/// Whether the line would keep a post from the public, if it stood in its header.
fn holds_back(line: &str) -> bool {
    let Some((key, value)) = setting(line) else { return false };
    // Dataview writes `draft:: true`.
    let value = value.split(" #").next().unwrap_or(value).trim_matches([':', ' ', '"', '\'']);
    match &*key {
        key if key == "unlisted" || KeyRule::HidesIf(true).holds_for(key) => {
            parse_flag(value) == Some(true) && value != "1"
        }
        key if KeyRule::HidesIf(false).holds_for(key) => parse_flag(value) == Some(false),
        _ => false,
    }
}

/// Where a body has such a line in what looks like a second header: at its start, or below a line of `---`.
pub fn stray_switches(body: &str) -> impl Iterator<Item = usize> {
    let fences = ["\n---\n", "\n+++\n"].map(|fence| memchr::memmem::find_iter(body.as_bytes(), fence.as_bytes()));
    [0].into_iter().chain(fences.into_iter().flatten()).filter_map(|start| {
        let rest = &body[start..];
        let block = lines(rest).take(MOST_LINES);
        let mut block =
            block.take_while(|(line, range)| *line == "+++" || may_be_in_header(line, &rest[range.clone()]));
        Some(start + block.find(|(line, _)| holds_back(line))?.1.start)
    })
}

/// As `split_header`, and also with space before the opening line or, as Hexo allows, without that line.
pub fn split_post_header(origin: Origin) -> Result<Option<Split>> {
    match split_unless_rules(origin)? {
        None => split_loosely(origin.text).map(|split| split.within_limit(origin)).transpose(),
        found => Ok(found),
    }
}

/// A text may open with a rule. Prose follows that, and no line that sets a key.
fn split_unless_rules(origin: Origin) -> Result<Option<Split>> {
    let mut inside = lines(origin.text).take(MOST_LINES).map(|(line, _)| line);
    if inside.next() != Some("---") {
        return split_header(origin);
    }
    let inside: Vec<_> = inside.take_while(|line| !matches!(*line, "---" | "...")).collect();
    let may_set = |line: &&str| setting(line).is_some() || (line.starts_with(['"', '\'', '{']) && line.contains(':'));
    let is_prose = |line: &&str| !line.starts_with('#') && !line.contains(": ") && !line.ends_with(':');
    if inside.iter().any(is_prose) && !inside.iter().any(may_set) { Ok(None) } else { split_header(origin) }
}

fn split_loosely(text: &str) -> Option<Split> {
    let (first, first_range) = lines(text).next()?;
    let (fence, start) = match first {
        "---" | "+++" => (first, first_range.end),
        _ => setting(first).map(|_| ("---", first_range.start))?,
    };
    let (mut is_header, mut has_title, mut keys) = (false, false, 0);
    for (line, range) in lines(text).skip_while(|(_, range)| range.start < start).take(MOST_LINES) {
        if line == fence {
            return is_header.then_some(Split {
                header: start..range.start,
                is_toml: fence == "+++",
                body_start: range.end,
            });
        }
        if !may_be_in_header(line, &text[range]) {
            return None;
        }
        // A label in a text, like `Tags:`, has a capital. So has a header of MultiMarkdown, which gives more than one.
        keys += usize::from(setting(line).is_some());
        has_title |= line.starts_with("Title");
        is_header |= (is_telling(line) && (start > first_range.start || !line.starts_with(char::is_uppercase)))
            || (has_title && keys > 1);
    }
    None
}

/// A warning with the number of its line.
type Warnings = Vec<(usize, Diagnostic)>;

/// The header of a post outside a vault.
pub fn parse_post(origin: Origin) -> Result<(Document, Warnings)> {
    match split_post_header(origin)? {
        None => without_header(origin),
        split => Ok((Document::from_split(origin, split)?, Vec::new())),
    }
}

/// The properties of a note in a vault. Only `---` opens them, and one that cannot be read costs only itself.
pub fn parse_note(origin: Origin) -> Result<(Document, Warnings)> {
    let is_held =
        |text: &str| lines(text).take(MOST_LINES).any(|(line, _)| setting(line).is_some() && may_hold_back(line));
    let split = match split_unless_rules(origin) {
        Ok(Some(split)) if split.is_toml && is_held(&origin.text[split.header.clone()]) => {
            let fault = Diagnostic::new("these lines may hold the note back, but in a vault only --- opens a header");
            return Err(fault
                .at(origin.offset(split.header.start))
                .help("write them as YAML between two lines of ---"));
        }
        Ok(split) => split.filter(|split| !split.is_toml),
        Err(fault) if origin.text.len() > limits::HEADER_BYTES || is_held(origin.text) => return Err(fault),
        Err(_) => None,
    };
    let Some(Split { header, body_start, .. }) = split else { return without_header(origin) };
    let keys_in = |range: Range<usize>| settings(parse_yaml(origin, range.clone())?, origin, range.start);
    let whole_fault = match keys_in(header.clone()) {
        Ok(keys) => return Ok((Document { meta: keys.into(), body_start }, Vec::new())),
        Err(fault) => fault,
    };
    let text = &origin.text[header.clone()];
    let starts_entry = |range: &Range<usize>| !text[range.start..].starts_with([' ', '\t', '-', '#']);
    let starts: Vec<_> =
        lines(text).map(|(_, range)| range).filter(starts_entry).map(|range| header.start + range.start).collect();
    if starts.len() > MOST_LINES
        || lines(&origin.text[header.start..*starts.first().unwrap_or(&header.end)])
            .any(|(line, _)| may_hold_back(line))
    {
        return Err(whole_fault);
    }
    let (mut all, mut warnings) = (DataMap::default(), Vec::new());
    for (&start, &end) in starts.iter().zip(starts.iter().skip(1).chain([&header.end])) {
        let is_new = |keys: &DataMap| !keys.keys().any(|key| all.contains_key(key));
        let repeated = || Diagnostic::new("its key is given twice").help("keep one of them");
        match keys_in(start..end).and_then(|keys| Some(keys).filter(is_new).ok_or_else(repeated)) {
            Ok(keys) => all.extend(keys),
            Err(_) if lines(&origin.text[start..end]).any(|(line, _)| may_hold_back(line)) => return Err(whole_fault),
            Err(fault) => {
                let message = format!("this property is passed over: {}", fault.message());
                warnings.push((count_lines(&origin.text[..start]) + 1, fault.reworded(message)));
            }
        }
    }
    Ok((Document { meta: all.into(), body_start }, warnings))
}

/// The latest day that `date` at the top of a note may mean, found without reading the header. It holds the note back
/// although that line, or all of the header, is passed over.
pub fn day_at_top(text: &str) -> Option<String> {
    let mut lines = lines(text).take(MOST_LINES).map(|(line, _)| line);
    let fence = lines.next().filter(|first| matches!(*first, "---" | "+++"))?;
    let mut entry =
        lines.take_while(|line| *line != fence).skip_while(|line| setting(line).is_none_or(|(key, _)| key != "date"));
    let typed = [entry.next()?, entry.next().filter(|next| next.starts_with("- ")).unwrap_or("")].join(" ");
    let numbers: Vec<u16> =
        typed.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect();
    let (before, from_year) = numbers.split_at(numbers.iter().position(|number| (1000..10_000).contains(number))?);
    let is_day = |&(month, day): &(u16, u16)| (1..=12).contains(&month) && (1..=31).contains(&day);
    let day = match (before, from_year) {
        ([a, b], _) => [(*a, *b), (*b, *a)].into_iter().filter(is_day).max(),
        ([], [_, month, day, ..]) => Some((*month, *day)).filter(is_day),
        _ => None,
    };
    let (month, day) = day.unwrap_or((1, 1));
    Some(format!("{}-{month:02}-{day:02}", from_year[0]))
}

/// Whether a line that cannot be read may have been meant to keep its post from the public.
fn may_hold_back(line: &str) -> bool {
    const WORDS: [&str; 9] =
        ["draft", "drafts", "isdraft", "private", "publish", "published", "unpublished", "unlisted", "expires"];
    let line = line.to_lowercase();
    line.starts_with("public") || line.split(|c: char| !c.is_alphanumeric()).any(|word| WORDS.contains(&word))
}

/// Fails if the text opens with a line that would hold it back, and warns of others that look like a header's.
fn without_header(origin: Origin) -> Result<(Document, Warnings)> {
    let is_prose = |(line, range): &(&str, Range<usize>)| {
        !line.starts_with("```")
            && !line.starts_with("~~~")
            && !line.starts_with("<pre")
            && !line.starts_with("<highlight")
            && !origin.text[range.clone()].starts_with("    ")
    };
    let opening: Vec<_> = lines(origin.text).take(20).take_while(is_prose).collect();
    if let Some((_, range)) = opening.iter().find(|(line, _)| holds_back(line)) {
        return Err(Diagnostic::new("this line would hold the post back, but it is in no header")
            .at(origin.offset(range.start))
            .help(
                "put the header at the very top, between two lines of ---; if the line is text, put it in backticks",
            ));
    }
    let top: Vec<_> = opening.iter().take(6).map(|(line, _)| *line).collect();
    let has_fence = top.windows(2).any(|pair| matches!(pair[0], "---" | "+++" | "{") && is_telling(pair[1]));
    let looks_like_header = has_fence || top.iter().filter(|line| is_telling(line)).count() >= 2;
    let warning = || {
        let warning = Diagnostic::new("this post opens with lines that look like a header, but are shown as text");
        (1, warning.help("put a header at the very top, between two lines of ---"))
    };
    Ok((Document::from_split(origin, None)?, looks_like_header.then(warning).into_iter().collect()))
}
