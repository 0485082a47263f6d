//! Why something is withheld or unlisted.

use std::fmt;

use crate::formats::Date;
use crate::source::SourcePath;

/// Prints as a clause that can follow "since".
#[derive(Clone)]
pub enum Reason {
    /// A header or a folder has this line.
    Said {
        line: String,
        file: Option<SourcePath>,
    },
    /// The same for a line that seems to mean a draft, such as `status: draft`.
    Hinted {
        line: String,
        file: Option<SourcePath>,
    },
    InDraftsFolder,
    Early(Date),
    Expired(Date),
    Unreadable,
    Unlisted,
    Backup,
    Copy,
    /// By this file of a vault's settings.
    ExcludedInObsidian(SourcePath),
    InTemplatesFolder,
    SkippedName,
    NoPublicPost,
    InFolderOf(SourcePath),
    OnlyUsedBy(SourcePath),
    OnlyInCommentOf(SourcePath),
    CommentedOutIn(SourcePath),
}

impl Reason {
    /// Whether the writer's wish is only guessed, so that they should hear of it.
    pub fn is_a_guess(&self) -> bool {
        matches!(self, Self::Hinted { .. } | Self::InDraftsFolder)
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Said { line, file } | Self::Hinted { line, file } => {
                write!(f, "{} says `{line}`", file.as_ref().map_or("its header".into(), SourcePath::shown))
            }
            Self::InDraftsFolder => f.write_str("it is in a folder named drafts"),
            Self::Early(date) => write!(f, "it is not due until {}", date.rfc3339()),
            Self::Expired(date) => write!(f, "it expired at {}", date.rfc3339()),
            Self::Unreadable => f.write_str("its header cannot be read"),
            Self::Unlisted => f.write_str("its header or its folder says `unlisted: true`"),
            Self::Backup => f.write_str("its name is that of a backup"),
            Self::Copy => f.write_str("its name is that of a copy from a sync tool, a merge or a file manager"),
            Self::ExcludedInObsidian(file) => write!(f, "{} makes it a template, or excludes it", file.shown()),
            Self::InTemplatesFolder => f.write_str("it is in a vault's folder of templates"),
            Self::SkippedName => f.write_str("its name starts with _ or a dot"),
            Self::NoPublicPost => f.write_str("no post in its folder is public"),
            Self::InFolderOf(post) => write!(f, "it is in the folder of {}, which is withheld", post.shown()),
            Self::OnlyUsedBy(post) => write!(f, "only {} uses it, which is withheld", post.shown()),
            Self::CommentedOutIn(summary) => write!(f, "its line in {} is in a comment", summary.shown()),
            Self::OnlyInCommentOf(post) => write!(f, "only a comment in {} uses it", post.shown()),
        }
    }
}
