//! What a vault's writer would not expect: a clone that builds otherwise, and notes that are skipped for their names.

use super::config::Config;
use super::locate::{is_hidden, is_introduction};
use super::meta::said_to_be_a_vault;
use super::post::DATA_DIR;
use super::vaults::{SETTINGS_DIR, Vault, Vaults};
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
    let mut warnings: Vec<_> = vaults.all().filter_map(|vault| settings_left_out_of_git(source, vault)).collect();
    warnings.extend(vaults.all().flat_map(|vault| skipped_notes(source, config, vault)));
    if config.markdown.options.note_links {
        warnings.extend(clones_of_vaults(source, vaults, has_wiki_links));
    }
    warnings
}

/// For the writer's own machine.
fn settings_left_out_of_git(source: &Source, vault: &Vault) -> Option<Diagnostic> {
    let mut needed = settings_that_withhold(source, &vault.folder);
    needed.extend(vault.has_own_settings().then_some("app.json"));
    let settings = [&vault.folder, SETTINGS_DIR].concat();
    let is_said = said_to_be_a_vault(source, &vault.folder).is_some();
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

/// For a machine that has only what git has. That git is told to ignore the settings shows that there were some.
fn clones_of_vaults(source: &Source, vaults: &Vaults, has_wiki_links: impl FnOnce() -> bool) -> Vec<Diagnostic> {
    let names_settings = |text: &str| text.lines().any(|line| !line.starts_with('#') && line.contains(".obsidian"));
    let warning = |folder: &str| {
        Diagnostic::new("git ignores .obsidian/ here, and without it these notes are not read as a vault")
            .in_file(format!("{SOURCE_DIR}/{folder}"))
            .help("commit the vault's .obsidian/app.json, or write `vault: true` or `vault: false` in its _meta.yml")
    };
    let is_undecided = |folder: &str| vaults.around(folder).is_none() && said_to_be_a_vault(source, folder).is_none();
    let of_own_rules = |file: &SourceFile| {
        let folder = file.path.strip_suffix(".gitignore").filter(|it| it.ends_with('/') && !is_hidden(it))?;
        (is_undecided(folder) && names_settings(&source.text(file).ok()?)).then(|| warning(folder).of_kind(Kind::Unfit))
    };
    let mut warnings: Vec<_> = source.under(DATA_DIR).iter().filter_map(of_own_rules).collect();
    // The whole site may be a vault, whose settings no build reads.
    let is_ignored_from_above = || {
        !source.root().join(SETTINGS_DIR).exists() && source.ignore_rules_above().any(|rules| names_settings(&rules))
    };
    let is_said_anywhere = || {
        let mut folders = source.under(DATA_DIR).iter().filter_map(|file| file.path.strip_suffix("_meta.yml"));
        folders.any(|folder| said_to_be_a_vault(source, folder).is_some())
    };
    if warnings.is_empty()
        && vaults.all().next().is_none()
        && is_ignored_from_above()
        && !is_said_anywhere()
        && has_wiki_links()
    {
        warnings.push(warning(DATA_DIR).of_kind(Kind::FromOutside));
    }
    warnings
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
