//! Sass that would never end, and the process that it is compiled in.

use crate::harness::*;

const RECURSION: &str = "@mixin again { @include again; }\na { @include again; }";
const IDLE_LOOP: &str = "@while true {}";
const OUT_OF_MEMORY: &str = "passes the limit of 512 MiB of memory";

#[test]
fn recursion_and_doubling_stop_at_the_limit_on_memory() {
    for (file, text) in [
        ("assets/a.scss", RECURSION),
        ("assets/a.sass", "@function deeper($n)\n  @return deeper($n + 1)\na\n  b: deeper(1)\n"),
        ("assets/a.scss", "$list: a b; @while true { $list: join($list, $list); }"),
    ] {
        let site = Site::bare();
        assert_has(&site.src(file, text).fails(&["build"]), &[OUT_OF_MEMORY, &format!("--> _src/{file}")]);
    }
}

#[test]
fn a_loop_that_needs_no_memory_stops_at_the_limit_on_time() {
    let site = Site::bare();
    site.src("assets/a.scss", IDLE_LOOP);
    assert_has(&site.fails(&["build"]), &["passes the limit of 20 seconds", "--> _src/assets/a.scss"]);
}

#[test]
fn an_endless_partial_is_named_and_leaves_the_output_as_it_was() {
    let site = Site::bare();
    site.src("assets/a.scss", "@use 'part';").src("assets/_part.scss", "a { b: 1 }").build();
    let before = site.output();
    let said = site.src("assets/_part.scss", RECURSION).fails(&["build"]);
    assert_has(&said, &[OUT_OF_MEMORY, "--> _src/assets/a.scss", "_src/assets/_part.scss"]);
    assert_same_files(&site.output(), &before, "after the limit");
    assert_eq!(site.src("assets/_part.scss", "a { b: 2 }").page("a.css"), "a {\n  b: 2;\n}\n");
}

#[test]
fn a_cycle_of_imports_is_refused_at_its_line() {
    let site = Site::bare();
    site.src("assets/a.scss", "@import 'b';").src("assets/_b.scss", "\n@import 'a';");
    assert_has(&site.fails(&["build"]), &["already being loaded", "_src/assets/_b.scss:2"]);
}

#[test]
fn deep_recursion_that_ends_compiles() {
    let site = Site::bare();
    let count = "@function count($n) { @if $n == 0 { @return 0; } @return count($n - 1) + 1; } a { b: count(3000) }";
    assert_has(&site.src("assets/a.scss", count).page("a.css"), &["b: 3000"]);
}

#[test]
fn a_file_that_was_sought_in_vain_is_a_dependency() {
    let site = Site::bare();
    site.src("assets/css/a.scss", "@use 'part';").src("assets/_part.scss", "a { b: far }");
    assert_has(&site.page("css/a.css"), &["far"]);
    assert_has(&site.src("assets/css/_part.scss", "a { b: near }").page("css/a.css"), &["near"]);
}

#[cfg(target_os = "linux")]
mod processes {
    use std::fs;
    use std::process::{Child, Stdio};
    use std::time::Duration;

    use super::*;

    struct Running(Child);

    impl Drop for Running {
        fn drop(&mut self) {
            let _ = self.0.kill().and_then(|()| self.0.wait());
        }
    }

    // Places among the fields that follow a process's name in /proc/ID/stat.
    const STATE: usize = 0;
    const PARENT: usize = 1;
    const TICKS_USED: usize = 11;

    /// None if the process is gone.
    fn stat(id: &str, field: usize) -> Option<String> {
        let line = fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
        line.rsplit_once(") ")?.1.split(' ').nth(field).map(str::to_owned)
    }

    fn children_of(parent: &Running) -> Vec<String> {
        let ids = fs::read_dir("/proc").unwrap().flatten().filter_map(|entry| entry.file_name().into_string().ok());
        ids.filter(|id| stat(id, PARENT) == Some(parent.0.id().to_string())).collect()
    }

    /// Gives up before the limit on time would end a child anyway.
    #[track_caller]
    fn wait_until(is_done: impl Fn() -> bool) {
        for _ in 0..300 {
            if is_done() {
                return;
            }
            std::thread::sleep(Duration::from_millis(50));
        }
        panic!("it did not happen");
    }

    #[test]
    fn serve_keeps_the_limits_when_its_executable_is_replaced_and_leaves_nothing_running() {
        let site = Site::bare();
        site.src("assets/a.scss", "a { b: 1 }");
        let program = site.beside("plainsite");
        // A file that this process had open for writing could be too busy to run.
        assert_eq!(run(isolated("cp", &site.root).arg(&*PROGRAM).arg(&program)).code, Some(0));
        let log = site.beside("log");
        let mut command = isolated(program.to_str().unwrap(), &site.root);
        command.args(["serve", "--port", "0"]).stdout(Stdio::null()).stderr(fs::File::create(&log).unwrap());
        let server = Running(command.spawn().unwrap());
        fs::remove_file(&program).unwrap();
        fs::write(&program, "another version").unwrap();

        site.src("assets/a.scss", RECURSION);
        wait_until(|| fs::read_to_string(&log).is_ok_and(|said| said.contains(OUT_OF_MEMORY)));
        wait_until(|| children_of(&server).is_empty());
    }

    #[test]
    fn the_compiler_ends_when_the_build_is_killed() {
        let site = Site::bare();
        site.src("assets/a.scss", IDLE_LOOP);
        let build = Running(site.command(&["build"]).spawn().unwrap());
        wait_until(|| !children_of(&build).is_empty());
        let compiler = children_of(&build).remove(0);
        wait_until(|| stat(&compiler, TICKS_USED).unwrap().parse::<u32>().unwrap() > 10);
        drop(build);
        wait_until(|| stat(&compiler, STATE).is_none_or(|state| state == "Z"));
    }
}
