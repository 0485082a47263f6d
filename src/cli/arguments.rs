//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::query::Now;

/// A programmable static site generator whose incremental builds equal clean builds
#[derive(Parser)]
#[command(
    name = "plainsite",
    version,
    after_help = "Example:\n  plainsite init myblog && cd myblog && plainsite serve --open"
)]
pub struct Cli {
    /// The site's folder [default: the nearest one with a _src, from here upward]
    #[arg(short, long, global = true, value_name = "DIR")]
    pub root: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Command,
}

/// The subcommands. Their comments, and those of the fields below, are the text of `--help`.
#[derive(Subcommand)]
pub enum Command {
    /// Start a site, keeping the files that are there
    #[command(after_help = "Example:\n  plainsite init myblog")]
    Init(Init),
    /// Copy a built-in template into _src/templates, to edit it
    #[command(after_help = "Example:\n  plainsite eject post.html")]
    Eject {
        /// [default: list the names]
        name: Option<String>,
    },
    /// Start a post
    #[command(after_help = "Example:\n  plainsite newpost essays/hello \"Hello, world\"")]
    Newpost {
        /// Its category and slug, like essays/hello
        id: String,
        #[arg(allow_hyphen_values = true)]
        title: Option<String>,
        /// Its language. If the post is there in another, start from a copy of that
        #[arg(long, value_name = "CODE")]
        lang: Option<String>,
        /// Keep it out of builds until `plainsite publish`
        #[arg(long)]
        draft: bool,
    },
    /// Make a draft a post, dated today
    #[command(after_help = "Example:\n  plainsite publish essays/hello")]
    Publish {
        /// Its category and slug, like essays/hello, or essays/hello.de for a translation
        id: String,
    },
    /// Build what has changed
    #[command(after_help = "Example:\n  plainsite build --dest docs --explain")]
    Build(Build),
    /// Preview the site, drafts and future posts included, and reload it on every save
    #[command(after_help = "Example:\n  plainsite serve --open")]
    Serve(Serve),
    /// List every output with its template, source and route
    #[command(after_help = "Example:\n  plainsite routes --json")]
    Routes {
        /// Print an array of objects
        #[arg(long)]
        json: bool,
        /// List what stays out of the site instead, and why
        #[arg(long)]
        withheld: bool,
        #[command(flatten)]
        included: Included,
        #[command(flatten)]
        site: SiteFlags,
    },
    /// Report internal links, images and anchors that lead nowhere
    #[command(after_help = "Example:\n  plainsite check --drafts")]
    Check {
        /// Also list the posts that lack a translation
        #[arg(long)]
        untranslated: bool,
        #[command(flatten)]
        included: Included,
        #[command(flatten)]
        site: SiteFlags,
    },
    /// Print the value of an expression on this site, or start a prompt
    #[command(after_help = "Example:\n  plainsite eval 'site.data.all_posts[0]'")]
    Eval(Eval),
    /// Show where an output comes from, which pages read a source, or why it is withheld
    #[command(after_help = "Example:\n  plainsite why /essays/hello.html")]
    Why {
        /// An output's path, a URL, a data id or a file in _src
        path: String,
        #[command(flatten)]
        included: Included,
        #[command(flatten)]
        site: SiteFlags,
    },
    /// Show what the working tree does to the site of a commit
    #[command(after_help = "Example:\n  plainsite diff main --check")]
    Diff(Diff),
    /// Move files that no build owns out of the destination
    #[command(after_help = "Example:\n  plainsite clean --yes")]
    Clean(Clean),
    /// Build for production, commit the output to a branch and push it
    #[command(after_help = "Example:\n  plainsite deploy --dry-run")]
    Deploy(Deploy),
    /// Bring another site's content into this one
    #[command(after_help = "Example:\n  plainsite import hugo ../old-blog --verify ../old-blog/public")]
    Import {
        kind: crate::import::Generator,
        /// The other site's folder, or a WordPress export file
        source: PathBuf,
        /// Compare the URLs with those of the old built site or its sitemap, and fail if one is lost
        #[arg(long, value_name = "OLD_OUTPUT")]
        verify: Option<PathBuf>,
        /// Name every file, and every place that needs attention
        #[arg(short, long)]
        verbose: bool,
    },
    /// Print the licences of plainsite and of its built-in grammars and themes
    #[command(after_help = "Example:\n  plainsite licenses > NOTICES.md")]
    Licenses,
    /// Print completions for a shell
    #[command(
        after_help = "Example:\n  plainsite completions bash > ~/.local/share/bash-completion/completions/plainsite"
    )]
    Completions { shell: clap_complete::Shell },
}

/// The arguments of `plainsite init`.
#[derive(Args)]
pub struct Init {
    /// [default: the current folder]
    pub dir: Option<PathBuf>,
    /// Make a manual with a sidebar, and not a blog
    #[arg(long)]
    pub docs: bool,
    /// Write a workflow that publishes on GitHub Pages; to a site that is there, add only that
    #[arg(long)]
    pub github: bool,
    /// With --github, the git repository to install plainsite from [default: the one in its package's metadata]
    #[arg(long, value_name = "URL", requires = "github")]
    pub repository: Option<String>,
    /// Replace existing files, after saving them under .plainsite-saved/
    #[arg(long = "override")]
    pub replace: bool,
}

/// Posts that are otherwise left out.
#[derive(Args, Clone, Copy)]
pub struct Included {
    /// Include drafts
    #[arg(long)]
    pub drafts: bool,
    /// Include posts dated in the future
    #[arg(long)]
    pub future: bool,
}

/// The flags of every command that builds.
#[derive(Args)]
pub struct SiteFlags {
    /// Use this in place of the config's `url`
    #[arg(long, value_name = "URL")]
    pub base_url: Option<String>,
    /// The value of site.env [default: production, and development in the preview]
    #[arg(long, value_name = "NAME")]
    pub env: Option<String>,
    /// The value of site.now: a date and time, or a shift like +1d or -4h
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    pub now: Option<Now>,
    /// Let the site run other programs: those of its routes, fences and renderers
    #[arg(long)]
    pub allow_commands: bool,
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

/// The arguments of `plainsite build`.
#[derive(Args)]
pub struct Build {
    /// Posts or templates whose pages to render even if nothing has changed
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Ignore the cache and render everything
    #[arg(short, long)]
    pub all: bool,
    /// Make links relative, so that the site opens from disk
    #[arg(short, long)]
    pub local: bool,
    /// Where the output goes [default: the config's `dest`, else public]
    #[arg(short, long, value_name = "DIR")]
    pub dest: Option<PathBuf>,
    #[command(flatten)]
    pub included: Included,
    /// Say why each page is rendered, and what git reported
    #[arg(long)]
    pub explain: bool,
    /// Say what would change, and change nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Replace files that no build owns, after saving them under .plainsite-saved/
    #[arg(long)]
    pub force: bool,
    /// Stop where deploy would: at a clone that lacks a part of the site, or at the sample `url`
    #[arg(long)]
    pub for_deploy: bool,
    /// Print the result as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Show no progress and no summary
    #[arg(short, long)]
    pub quiet: bool,
    #[command(flatten)]
    pub site: SiteFlags,
}

/// The arguments of `plainsite serve`.
#[derive(Args)]
pub struct Serve {
    /// The address to listen on
    #[arg(long, default_value = "127.0.0.1", value_name = "H")]
    pub host: String,
    /// The port to listen on; 0 picks a free one
    #[arg(short, long, default_value_t = 1990)]
    pub port: u16,
    /// Open the site in a browser
    #[arg(long)]
    pub open: bool,
    /// Serve the destination as it stands, without building
    #[arg(long, conflicts_with_all = ["poll", "env", "now", "allow_commands", "jobs"])]
    pub cold: bool,
    /// With --cold, the destination [default: the config's `dest`, else public]
    #[arg(short, long, value_name = "DIR", requires = "cold")]
    pub dest: Option<PathBuf>,
    /// Look for changes at intervals, where the system does not report them
    #[arg(long)]
    pub poll: bool,
    #[command(flatten)]
    pub site: SiteFlags,
}

/// The arguments of `plainsite eval`.
#[derive(Args)]
pub struct Eval {
    /// In Rhai [default: a prompt on a terminal, else stdin]
    #[arg(allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// See this page as `page`: a data id, an output's path or a URL
    #[arg(long, value_name = "ID")]
    pub page: Option<String>,
    /// Take Jinja, with the variables that a template has
    #[arg(long)]
    pub jinja: bool,
    #[command(flatten)]
    pub included: Included,
    #[command(flatten)]
    pub site: SiteFlags,
}

/// The arguments of `plainsite diff`.
#[derive(Args)]
pub struct Diff {
    /// The branch, tag or commit to compare with
    #[arg(value_name = "REV", default_value = "HEAD")]
    pub revision: String,
    /// Print the lists as one JSON object
    #[arg(long, conflicts_with = "patch")]
    pub json: bool,
    /// Also show the changed text
    #[arg(long)]
    pub patch: bool,
    /// Fail if a URL would be lost
    #[arg(long)]
    pub check: bool,
    #[command(flatten)]
    pub included: Included,
    #[command(flatten)]
    pub site: SiteFlags,
}

/// The arguments of `plainsite clean`.
#[derive(Args)]
pub struct Clean {
    /// Do not ask
    #[arg(short, long)]
    pub yes: bool,
    /// Remove the output that builds own, and the cache, instead
    #[arg(long)]
    pub all: bool,
    /// The destination [default: the config's `dest`, else public]
    #[arg(short, long, value_name = "DIR")]
    pub dest: Option<PathBuf>,
}

/// The arguments of `plainsite deploy`.
#[derive(Args)]
pub struct Deploy {
    /// The git remote to push to
    #[arg(long, default_value = "origin")]
    pub remote: String,
    /// The branch that GitHub Pages serves
    #[arg(long, default_value = "gh-pages")]
    pub branch: String,
    /// Replace files on the branch that no deploy wrote; its history keeps them
    #[arg(long)]
    pub overwrite: bool,
    /// Include posts dated in the future
    #[arg(long)]
    pub future: bool,
    /// Say what would change, and push nothing
    #[arg(long)]
    pub dry_run: bool,
    #[command(flatten)]
    pub site: SiteFlags,
}
