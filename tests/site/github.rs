//! `plainsite init --github`, and the steps of the workflow that it writes.

use crate::harness::*;

const WORKFLOW: &str = ".github/workflows/pages.yml";

fn workflow(site: &Site) -> serde_yaml::Value {
    serde_yaml::from_str(&site.read(WORKFLOW)).unwrap()
}

#[test]
fn a_site_that_is_there_gets_only_the_workflow_at_the_top_of_its_repository() {
    let outer = Site::empty();
    outer.write("my #site/_src/routes.rhai", POST_ROUTE).commit();
    let init = ["init", "my #site", "--github", "--repository", "https://example.org/a'b.git#c"];
    outer.ok(&init);
    assert_eq!(outer.git(&["status", "--porcelain", "-uall"]), format!("?? {WORKFLOW}"));
    let env = &workflow(&outer)["env"];
    assert_eq!([&env["SITE"], &env["PLAINSITE_REPOSITORY"]], ["./my #site", init[4]]);
    assert_has(&outer.write(WORKFLOW, "mine").ok(&init).stdout, &["kept", "--override"]);
    assert_eq!(outer.read(WORKFLOW), "mine");
    for address in ["plainsite", "https://example.org/${{ github.token }}"] {
        assert_has(&outer.fails(&["init", "--github", "--repository", address]), &["not the URL"]);
    }
}

#[test]
fn no_address_is_made_up() {
    let site = Site::empty();
    let said = site.ok(&["init", "--github"]).stderr;
    let known = env!("CARGO_PKG_REPOSITORY");
    assert_eq!(said.contains("PLAINSITE_REPOSITORY"), known.is_empty(), "{said}");
    let expected = if known.is_empty() { "${{ vars.PLAINSITE_REPOSITORY }}" } else { known };
    assert_eq!(workflow(&site)["env"]["PLAINSITE_REPOSITORY"], expected);
    site.build();
}

#[cfg(unix)]
#[test]
fn the_steps_find_a_version_build_and_stop_at_a_lost_url() {
    let program = Site::empty();
    program.commit().git(&["tag", "-a", "-m", "One", "v1"]);
    let tagged = program.git(&["rev-parse", "HEAD"]);
    let head = program.commit().git(&["rev-parse", "HEAD"]);
    let site = Site::empty();
    site.ok(&["init", "--github", "--repository", &format!("file://{}", program.root.display())]);
    let workflow = workflow(&site);
    let outputs = site.beside("outputs");
    let step = |name: &str, reference: &str| {
        let steps = workflow["jobs"]["build"]["steps"].as_sequence().unwrap();
        let script = steps.iter().find(|step| step["name"] == name).unwrap()["run"].as_str().unwrap();
        let mut command = isolated("bash", &site.root);
        for (name, value) in workflow["env"].as_mapping().unwrap() {
            command.env(name.as_str().unwrap(), value.as_str().unwrap());
        }
        command.env("PLAINSITE_REF", reference).env("GITHUB_OUTPUT", &outputs).env("PROGRAM", &*PROGRAM);
        run(command.args(["-e", "-c", &format!("plainsite() {{ \"$PROGRAM\" \"$@\"; }}\n{script}")])).code
    };
    assert_eq!(["HEAD", "v1", "v2"].map(|reference| step("Find plainsite's version", reference)), [0, 0, 1].map(Some));
    assert_eq!(std::fs::read_to_string(&outputs).unwrap(), format!("commit={head}\ncommit={tagged}\n"));

    assert_eq!(step("Build", ""), Some(1), "the address is still the sample");
    site.edit("config.yml", "url: https://example.com", "url: https://example.org");
    site.commit().post("new.md", "title: New", "").commit();
    assert_eq!(["Build", "Check that no URL is lost"].map(|name| step(name, "")), [Some(0); 2]);
    assert!(site.has("public/new.html") && !site.has("public/.plainsite-manifest"));
    site.remove("_src/data/new.md").commit();
    assert_eq!(step("Check that no URL is lost", ""), Some(1));
    assert_eq!(step("Build", ""), Some(0));
    assert!(!site.has("public/new.html") && !site.has(".plainsite-saved"));
}
