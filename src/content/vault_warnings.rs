//! What a vault's writer would not expect: a clone that builds otherwise, and notes that are skipped for their names.

use super::config::Config;
use super::locate::{is_hidden, is_introduction};
use super::post::DATA_DIR;
use super::settings_files::{SETTINGS_DIR, has_ignored_settings, has_settings, ignores_settings, said_to_be_a_vault};
use super::vaults::{Vault, Vaults};
use super::visibility::settings_that_withhold;
use crate::diagnostic::{Diagnostic, Kind};
use crate::source::{SOURCE_DIR, Source, SourceFile, extension, file_name, parent};

/// `has_wiki_links` is asked only where git ignores `.obsidian` from above.
pub fn vault_warnings(
    source: &Source,
    config: &Config,
    vaults: &Vaults,
    has_wiki_links: impl FnOnce() -> bool,
) -> Vec<Diagnostic> {
    let of_settings = |vault: &Vault| match has_settings(source, &vault.folder) {
        true => settings_left_out_of_git(source, vault),
        false => settings_left_behind(source, vault),
    };
    let mut warnings: Vec<_> = vaults.all().filter_map(of_settings).collect();
    warnings.extend(vaults.all().flat_map(|vault| skipped_notes(source, config, vault)));
    if config.markdown.options.note_links {
        warnings.extend(unmarked_clone(source, vaults, has_wiki_links));
    }
    warnings
}

/// For the writer's own machine.
fn settings_left_out_of_git(source: &Source, vault: &Vault) -> Option<Diagnostic> {
    let mut needed = settings_that_withhold(source, &vault.folder);
    needed.extend(vault.has_own_settings().then_some("app.json"));
    let settings = [&vault.folder, SETTINGS_DIR].concat();
    let is_said = said_to_be_a_vault(source, &vault.folder).is_some() || has_ignored_settings(source, &vault.folder);
    // For the folder to be a vault, any of its settings will do.
    let needed = needed.into_iter().chain((!is_said).then_some("")).map(|name| [SETTINGS_DIR, name].concat());
    let lacking = source.left_out_of_clones(&vault.folder, needed.collect());
    let help = match lacking.iter().filter(|path| *path != SETTINGS_DIR).cloned().collect::<Vec<_>>().join(" ") {
        _ if lacking.is_empty() => return None,
        files if files.is_empty() => {
            format!("commit them, or write `vault: true` in {SOURCE_DIR}/{}_meta.yml", vault.folder)
        }
        files => format!("run `git add -f {files}` in {SOURCE_DIR}/{}", vault.folder),
    };
    let warning = Diagnostic::new("git does not have these settings, so a clone would build the vault differently");
    Some(warning.in_file(format!("{SOURCE_DIR}/{settings}")).help(help).of_kind(Kind::FromOutside))
}

const SAY_SO: &str = "commit the vault's .obsidian/app.json, or write `vault: true` or `vault: false` in its _meta.yml";

/// For a clone, in which only its `.gitignore` shows that a folder is a vault.
fn settings_left_behind(source: &Source, vault: &Vault) -> Option<Diagnostic> {
    let message = "git ignores .obsidian/ here, so these notes are read and withheld as with Obsidian's usual settings";
    let warning = Diagnostic::new(message).in_file(format!("{SOURCE_DIR}/{}", vault.folder)).help(SAY_SO);
    said_to_be_a_vault(source, &vault.folder).is_none().then(|| warning.of_kind(Kind::Unfit))
}

/// For a clone whose `.gitignore` stands above `data/`, and so does not tell which folder was a vault.
fn unmarked_clone(source: &Source, vaults: &Vaults, has_wiki_links: impl FnOnce() -> bool) -> Option<Diagnostic> {
    // The whole site may be a vault, whose settings no build reads.
    let is_ignored_from_above = || {
        !source.root().join(SETTINGS_DIR).exists() && source.ignore_rules_above().any(|rules| ignores_settings(&rules))
    };
    let is_said_anywhere = || {
        let mut folders = source.under(DATA_DIR).iter().filter_map(|file| file.path.strip_suffix("_meta.yml"));
        folders.any(|folder| said_to_be_a_vault(source, folder).is_some())
    };
    let is_one = vaults.all().next().is_none() && is_ignored_from_above() && !is_said_anywhere() && has_wiki_links();
    is_one.then(|| {
        let warning =
            Diagnostic::new("git ignores .obsidian/ here, and without it these notes are not read as a vault");
        warning.in_file(format!("{SOURCE_DIR}/{DATA_DIR}")).help(SAY_SO).of_kind(Kind::FromOutside)
    })
}

/// To Obsidian the `_` means nothing. A skipped folder has a warning of its own.
fn skipped_notes(source: &Source, config: &Config, vault: &Vault) -> Vec<Diagnostic> {
    let is_skipped = |file: &&SourceFile| {
        let path = &*file.path;
        file_name(path).starts_with('_')
            && extension(path) == "md"
            && !is_hidden(parent(path))
            && !is_introduction(path, config)
    };
    let warning = |file: &SourceFile| {
        Diagnostic::new("this note is skipped, since its name starts with _")
            .in_file(file.path.shown())
            .help("to publish it, take the _ off; to keep it out quietly, also write `publish: false` in it")
            .of_kind(Kind::Once)
    };
    source.under(&vault.folder).iter().filter(is_skipped).map(warning).collect()
}
