//! Holds the lexer and its sketches to syntect and Oniguruma, on every built-in grammar.
//!
//! The code is random, and made of the words in each grammar's own patterns.

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use rayon::prelude::*;
    use syntect::parsing::syntax_definition::Pattern;
    use syntect::parsing::{ParseState, ScopeStack, SyntaxDefinition};

    use crate::highlight::class::Class;
    use crate::highlight::classify;
    use crate::highlight::grammar::{SYNTAXES, find_syntax, start_of};
    use crate::highlight::language::CodeLanguage;
    use crate::highlight::matcher::Matcher;
    use crate::highlight::sketch::{LineBytes, Spot, Verdict};

    const COMMON: &str = " ¦ ¦ ¦ ¦\t¦x¦Name¦a_b¦é¦0¦12¦1.5¦0x1F¦(¦)¦()¦[¦]¦{¦}¦<¦>¦=¦ = ¦+¦-¦*¦/¦.¦,¦;¦:¦: ¦::¦->¦$¦$x¦@¦%¦&¦|¦!¦?¦\\¦\\n¦\
        \"a b\"¦'c'¦`d`¦# ¦// ¦-- ¦/* e */¦<b>¦</b>";

    /// In these syntect leaves some text plain that the lexer colours. All but the first have a rule that can match
    /// nothing at all, and where it does so syntect gives it up for the rest of the line. The first differs without
    /// sketches too.
    const COLOURED_MORE: [&str; 5] = ["AppleScript", "ARM Assembly", "Fortran (Fixed Form)", "Nim", "gnuplot"];

    fn patterns_of(grammar: &SyntaxDefinition) -> Vec<&str> {
        let all = grammar.contexts.values().flat_map(|context| &context.patterns);
        let mut patterns = Vec::from_iter(all.filter_map(|pattern| match pattern {
            Pattern::Match(rule) if !rule.has_captures => Some(rule.regex.regex_str()),
            _ => None,
        }));
        patterns.sort_unstable();
        patterns.dedup();
        patterns
    }

    /// The words of a pattern, and its punctuation.
    fn pieces_of(pattern: &str) -> Vec<&str> {
        let words = pattern.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| word.len() > 1);
        words.chain(pattern.matches(|c: char| c.is_ascii_punctuation() && !"\\()|?".contains(c))).collect()
    }

    fn random_line(random: &mut Rng, own: &[&str]) -> String {
        let common = Vec::from_iter(COMMON.split('¦'));
        let mut line = String::new();
        for _ in 0..random.usize(1..10) {
            let pieces = if own.is_empty() || random.bool() { &common[..] } else { own };
            line += pieces[random.usize(..pieces.len())];
        }
        line + "\n"
    }

    fn by_syntect(language: &str, code: &str) -> Option<Vec<Class>> {
        let mut state = ParseState::new(find_syntax(language)?);
        let mut stack = ScopeStack::new();
        let mut classes = Vec::new();
        for line in code.split_inclusive('\n') {
            let start = classes.len();
            for (at, op) in state.parse_line(line, &SYNTAXES).ok()? {
                classes.resize(classes.len().max(start + at), Class::of(stack.as_slice()).unwrap_or(Class::Plain));
                stack.apply(&op).ok()?;
            }
            classes.resize(start + line.len(), Class::of(stack.as_slice()).unwrap_or(Class::Plain));
        }
        Some(classes)
    }

    /// How many bytes are coloured, or the first that the two colour differently.
    fn compare(language: &str, code: &str) -> Result<usize, String> {
        let ours = classify(code, CodeLanguage::Grammar(start_of(language).unwrap()));
        let Some(theirs) = by_syntect(language, code) else { return Ok(0) };
        let ours = ours.map_err(|stuck| format!("{language}: {} for {code:?}", stuck.0))?;
        match (0..code.len()).find(|&at| ours[at] != theirs[at] && !code.as_bytes()[at].is_ascii_whitespace()) {
            Some(at) => Err(format!("{language}: {:?} for {:?} at {at} of {code:?}", ours[at], theirs[at])),
            None => Ok(ours.iter().filter(|&&class| class != Class::Plain).count()),
        }
    }

    #[test]
    fn random_code_is_coloured_as_syntect_colours_it() {
        let builder = SYNTAXES.clone().into_builder();
        let results: Vec<_> = (builder.syntaxes().par_iter().filter(|grammar| !grammar.hidden))
            .filter(|grammar| !COLOURED_MORE.contains(&&*grammar.name))
            .map(|grammar| {
                let mut random = Rng::with_seed(1);
                let patterns = patterns_of(grammar);
                let mut line = || {
                    let own = random.choice(&patterns).map(|pattern| pieces_of(pattern)).unwrap_or_default();
                    random_line(&mut random, &own)
                };
                (0..20).map(|_| compare(&grammar.name, &[line(), line(), line()].concat())).sum::<Result<usize, _>>()
            })
            .collect();
        let differences = Vec::from_iter(results.iter().filter_map(|result| result.as_ref().err()));
        assert!(differences.is_empty(), "{differences:#?}");
        let coloured = results.iter().flatten().filter(|&&bytes| bytes > 20).count();
        assert!(coloured > 150, "only {coloured} grammars coloured anything");
    }

    /// Checks each shortcut at each offset of a line. Returns the number of matches.
    fn check_sketch(matcher: &Matcher, line: &str) -> usize {
        let Some(regex) = matcher.regex() else { return 0 };
        let mut matches = 0;
        for at in (0..=line.len()).filter(|&at| line.is_char_boundary(at)) {
            let mut region = onig::Region::new();
            let found = regex.match_with_options(line, at, onig::SearchOptions::SEARCH_OPTION_NONE, Some(&mut region));
            let end = found.and(region.pos(0)).map(|(_, end)| end);
            let agrees = match matcher.sketch.verdict(line.as_bytes(), at) {
                Verdict::Never => end.is_none(),
                Verdict::OnlyUpTo(only) => end == Some(only) || (end.is_none() && !matcher.is_sketch_exact),
                Verdict::Maybe => true,
            };
            let is_tried = || {
                let by_two_bytes = match line.as_bytes()[at..] {
                    [first @ ..128, second @ ..128, ..] => matcher.sketch.may_start_with(first, second),
                    _ => true,
                };
                by_two_bytes
                    && matcher.starts.allow(Spot::new(line.as_bytes(), at))
                    && !LineBytes::of(line).lacks_all(matcher.needed_bytes)
            };
            assert!(
                agrees && (end.is_none() || is_tried()),
                "{} ends at {end:?} from {at} in {line:?}",
                matcher.source
            );
            matches += usize::from(end.is_some());
        }
        matches
    }

    #[test]
    fn a_sketch_never_rules_out_a_match_nor_claims_a_wrong_one() {
        let builder = SYNTAXES.clone().into_builder();
        let mut patterns = Vec::from_iter(builder.syntaxes().iter().flat_map(patterns_of));
        patterns.sort_unstable();
        patterns.dedup();
        let has_matched = |pattern: &&&str| {
            let mut random = Rng::with_seed(pattern.len() as u64);
            let (matcher, own) = (Matcher::of(pattern.to_string().leak()), pieces_of(pattern));
            (0..6).map(|_| check_sketch(matcher, &random_line(&mut random, &own))).sum::<usize>() > 0
        };
        let matched = patterns.par_iter().filter(has_matched).count();
        assert!(matched > 3000, "only {matched} of {} patterns matched anything", patterns.len());
    }

    #[test]
    fn real_code_is_coloured_as_syntect_colours_it() {
        for (language, code) in [
            ("rust", include_str!("sketch_reader.rs")),
            ("toml", include_str!("../../Cargo.toml")),
            (
                "ruby",
                "class A < B\n  def go(x = 5)\n    puts \"é #{x}\", <<-END\n    text\n    END\n  end # done\nend\n",
            ),
            ("python", "@wrap\ndef f(a, *b):\n    '''doc'''\n    return f\"{a!r}\\n\" if a else 0x1F\n"),
            (
                "html",
                "<p class=\"a\">x &amp; y</p>\n<script>let a = `b${1}`; // c\n</script>\n<style>p { color: #fff }</style>\n",
            ),
            ("bash", "for f in *.md; do\n  cat <<EOF | grep \"$f\" # note\nhi\nEOF\ndone\n"),
            ("sql", "SELECT a, count(*) from t WHERE b = 'x';\n"),
            ("yaml", "a: 1\nb:\n  - \"two\" # c\n  - {x: true}\n"),
            ("c", "#include <stdio.h>\nint main(void) { printf(\"%d\\n\", 1); /* x */ return 0; }\n"),
            ("typescript", "export const f = async <T,>(a: T): Promise<T> => { return a; };\n"),
        ] {
            assert!(compare(language, code).unwrap() > 0, "{language}");
        }
    }
}
