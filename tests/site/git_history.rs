//! `git.created`, `git.updated` and `git.author`, held against the git program.

use fastrand::Rng;

use crate::harness::*;

const FIELDS: &str = "{{ git.created }} {{ git.updated }} {{ git.author }}";

/// A repository whose commits are a day apart, by changing authors.
struct Repository {
    site: Site,
    day: u64,
}

impl Repository {
    fn new() -> Self {
        let site = Site::bare();
        site.src("templates/post.html", FIELDS).git(&["init", "-q", "-b", "main"]);
        Self { site, day: 0 }
    }

    /// Returns the date.
    fn commit(&mut self) -> String {
        self.day += 1;
        self.site.git(&["add", "-A"]);
        let date = format!("{} +0000", 1_600_000_000 + self.day * 86_400);
        let author = format!("--author=Author {0} <author{0}@example.com>", self.day % 3);
        let mut command = isolated("git", &self.site.root);
        command.env("GIT_AUTHOR_DATE", &date).env("GIT_COMMITTER_DATE", &date);
        assert_eq!(run(command.args(["commit", "-q", "--allow-empty", "-m", "Edit", &author])).code, Some(0));
        self.site.git(&["log", "-1", "--format=%as"])
    }

    fn merge(&self, branch: &str) {
        run(isolated("git", &self.site.root).args(["merge", "-q", "--no-ff", "--no-commit", branch]));
    }

    /// Builds the site in a folder, and returns its pages.
    fn built(&self, folder: &str) -> impl Fn(&str) -> String + use<> {
        let output = self.site.beside("output").join(folder);
        let built = self.site.build_with(&["--root", folder, "--dest", output.to_str().unwrap()]);
        assert_eq!(built.warnings, [""; 0]);
        move |name| std::fs::read_to_string(output.join(format!("{name}.html"))).unwrap()
    }

    fn as_git_tells(&self, path: &str) -> String {
        let log = self.site.git(&["log", "--follow", "--format=%as %aN", "--", path]);
        let (created, author) = log.lines().last().unwrap().split_once(' ').unwrap();
        format!("{created} {} {author}", &log[..10])
    }
}

fn text(random: &mut Rng, lines: usize) -> String {
    (0..lines).map(|_| format!("Line {}.\n", random.u64(..))).collect()
}

/// Files are renamed only while no branch is open: across one, git itself loses the trail.
fn play(seed: u64) {
    let mut random = Rng::with_seed(seed);
    let mut repository = Repository::new();
    let mut folder = ".".to_owned();
    let mut posts: Vec<String> = Vec::new();
    let path = |folder: &str, post: &str| format!("{folder}/_src/data/{post}.md");
    for step in 0..20 {
        let site = &repository.site;
        let chosen = random.usize(..posts.len().max(1));
        let old = posts.get(chosen).map(|post| path(&folder, post));
        let name = format!("{}{step}", random.choice(["p", "deep/p"]).unwrap());
        let new = path(&folder, &name);
        match (old, random.u8(..10)) {
            (None, _) | (_, 0 | 1) => {
                site.write(&new, text(&mut random, 20));
                posts.push(name);
            }
            (Some(old), 2) => _ = site.write(&old, site.read(&old) + &text(&mut random, 2)),
            (Some(old), 3 | 4) => {
                let added = random.choice([0, 3, 15, 60]).unwrap();
                site.write(&new, site.read(&old) + &text(&mut random, added)).remove(&old);
                posts[chosen] = name;
            }
            (Some(old), 5) => {
                site.remove(&old);
                posts.remove(chosen);
            }
            (_, 6) => {
                let moved = format!("place{step}");
                std::fs::create_dir(site.root.join(&moved)).unwrap();
                std::fs::rename(site.root.join(&folder).join("_src"), site.root.join(&moved).join("_src")).unwrap();
                folder = moved;
            }
            (_, 7) => {
                let number = random.u8(..3);
                site.write(".mailmap", format!("Pen Name {step} <author{number}@example.com>\n"));
            }
            (Some(old), _) => {
                site.git(&["checkout", "-qB", "side"]);
                site.write(&old, site.read(&old) + &text(&mut random, 1)).write(&new, text(&mut random, 20));
                repository.commit();
                let site = &repository.site;
                site.git(&["checkout", "-q", "main"]);
                let other = path(&folder, random.choice(&posts).unwrap());
                site.write(&other, text(&mut random, 1) + &site.read(&other));
                repository.commit();
                repository.merge("side");
                posts.push(name);
            }
        }
        repository.commit();
        if step % 10 == 9 {
            let page = repository.built(&folder);
            for post in &posts {
                assert_eq!(page(post), repository.as_git_tells(&path(&folder, post)), "{post} with seed {seed}");
            }
        }
    }
}

#[test]
fn random_histories_agree_with_git_log() {
    let count = std::env::var("PLAINSITE_HISTORIES").map_or(6, |count| count.parse().unwrap());
    (0..count).for_each(play);
}

#[test]
fn edits_count_across_a_rename_on_another_branch_and_inside_a_merge() {
    let mut random = Rng::with_seed(0);
    let mut repository = Repository::new();
    let [a, m] = [(); 2].map(|()| text(&mut random, 20));
    repository.site.src("data/a.md", &a).src("data/m.md", &m);
    let created = repository.commit();
    repository.site.git(&["branch", "side"]);
    repository.site.git(&["mv", "_src/data/a.md", "_src/data/b.md"]);
    repository.commit();
    repository.site.git(&["checkout", "-q", "side"]);
    repository.site.src("data/a.md", a + "More.\n");
    let edited = repository.commit();
    repository.site.git(&["checkout", "-q", "main"]);
    repository.merge("side");
    repository.site.src("data/m.md", m + "Mended.\n").src("data/n.md", "New");
    let merged = repository.commit();
    let page = repository.built(".");
    assert_eq!(page("b"), format!("{created} {edited} Author 1"));
    assert_eq!(page("m"), format!("{created} {merged} Author 1"));
    assert_eq!(page("n"), format!("{merged} {merged} Author 1"));
}

#[test]
fn a_post_keeps_its_history_from_outside_the_site_and_in_another_unicode_form() {
    let mut repository = Repository::new();
    repository.site.write("ideas/one.md", "An idea.\n").src("data/caf\u{e9}.md", "Coffee.\n");
    let created = repository.commit();
    repository.site.git(&["mv", "ideas/one.md", "_src/data/one.md"]);
    let moved = repository.commit();
    repository.site.remove("_src/data/caf\u{e9}.md").src("data/cafe\u{301}.md", "Coffee.\n");
    let page = repository.built(".");
    assert_eq!(page("one"), format!("{created} {moved} Author 1"));
    assert_eq!(page("caf\u{e9}"), format!("{created} {created} Author 1"));
    repository.site.write(".mailmap", "Pen Name <author1@example.com>\n");
    assert_has(&repository.built(".")("one"), &["Pen Name"]);
}

#[test]
fn a_history_that_cannot_be_read_whole_gets_one_warning() {
    let mut random = Rng::with_seed(0);
    let mut repository = Repository::new();
    let first = text(&mut random, 20);
    repository.site.src("data/a.md", &first).src("data/c.md", "C");
    let created = repository.commit();
    repository.site.remove("_src/data/a.md").src("data/b.md", first + "More.\n");
    repository.commit();
    repository.site.git(&["config", "uploadpack.allowFilter", "true"]);
    for (flag, words) in [
        ("--filter=blob:none", "partial clone"),
        ("--filter=tree:0", "partial clone"),
        ("--ref-format=reftable", "cannot read the git history"),
    ] {
        let clone = Site::empty();
        let cloning = ["clone", "-q", "--no-local", flag, repository.site.root.to_str().unwrap(), "."];
        if run(isolated("git", &clone.root).args(cloning)).code != Some(0) {
            assert_has(flag, &["reftable"]);
            continue;
        }
        let warnings = clone.build_with(&[]).warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(words), "{flag}: {warnings:?}");
        if flag.contains("filter") {
            clone.git(&["fetch", "-q", "--refetch", "--no-filter"]);
            assert_has(&clone.page("b.html"), &[&created]);
        }
    }
}

#[cfg(unix)]
#[test]
fn a_post_in_a_submodule_or_a_linked_folder_has_its_history() {
    let mut notes = Repository::new();
    notes.site.remove("_src").write("s.md", "S");
    notes.day = 100;
    notes.commit();
    let mut repository = Repository::new();
    repository.site.write("shared/l.md", "L").post("a.md", "", "A");
    std::os::unix::fs::symlink("../../shared", repository.site.root.join("_src/data/link")).unwrap();
    repository.site.git(&["submodule", "add", "-q", notes.site.root.to_str().unwrap(), "_src/data/sub"]);
    repository.commit();
    let page = repository.built(".");
    assert_eq!(page("sub/s"), notes.as_git_tells("s.md"));
    assert_eq!(page("link/l"), repository.as_git_tells("shared/l.md"));
    assert_eq!(repository.site.ok(&["diff"]).stdout, "");

    notes.site.write("s.md", "Edited");
    notes.commit();
    repository.site.git(&["submodule", "update", "-q", "--remote"]);
    assert_eq!(repository.built(".")("sub/s"), notes.as_git_tells("s.md"));
}
