//! What kind of thing an address in image syntax, or an embedded file, is.

use url::Url;

use crate::source::extension;

/// What an address leads to, as far as it tells.
#[derive(Debug, PartialEq)]
pub enum Medium {
    Picture,
    /// One that browsers play.
    Film,
    Recording,
    Pdf,
    /// The page of a video, with the address of that site's player for it.
    Player(String),
    /// Certainly no picture, and nothing that a page can play.
    Elsewhere,
    /// It may yet be a picture, as `badge?id=1` is.
    Unknown,
}

/// Those whose addresses without an extension are pages. Their pictures come from other hosts.
const HOSTS_OF_PAGES: [&str; 16] = [
    "youtube.com",
    "youtu.be",
    "vimeo.com",
    "dailymotion.com",
    "dai.ly",
    "bilibili.com",
    "b23.tv",
    "twitch.tv",
    "tiktok.com",
    "loom.com",
    "ted.com",
    "soundcloud.com",
    "open.spotify.com",
    "twitter.com",
    "x.com",
    "bsky.app",
];

/// Whether a file with this extension is a phone's photo, which most browsers cannot show.
pub fn is_heic(ending: &str) -> bool {
    matches!(ending, "heic" | "heif" | "hif")
}

impl Medium {
    /// That of a URL, or of a file's path.
    pub fn of(address: &str) -> Self {
        let path = address.split(['#', '?']).next().unwrap_or(address);
        Self::of_extension(&extension(path)).or_else(|| Self::of_page(address)).unwrap_or(Self::Unknown)
    }

    /// That of a file, if its extension tells.
    pub fn of_extension(ending: &str) -> Option<Self> {
        match ending {
            "mp4" | "m4v" | "webm" | "mov" | "ogv" | "mkv" => Some(Self::Film),
            "mp3" | "m4a" | "aac" | "ogg" | "oga" | "opus" | "weba" | "wav" | "flac" | "3gp" => Some(Self::Recording),
            _ if is_heic(ending) => Some(Self::Picture),
            "pdf" => Some(Self::Pdf),
            _ => match mime_guess::from_ext(ending).first_raw()?.split('/').next()? {
                "image" => Some(Self::Picture),
                "audio" | "video" => Some(Self::Elsewhere),
                _ => None,
            },
        }
    }

    fn of_page(address: &str) -> Option<Self> {
        let url =
            Url::parse(&address.strip_prefix("//").map_or(address.into(), |rest| format!("https://{rest}"))).ok()?;
        let host = url.host_str()?;
        let host =
            ["www.", "m.", "mobile.", "music.", "player."].iter().find_map(|it| host.strip_prefix(it)).unwrap_or(host);
        let player = match (host, &url.path_segments()?.filter(|part| !part.is_empty()).collect::<Vec<_>>()[..]) {
            ("youtube.com", ["watch"]) => parameter(&url, "v").and_then(|id| on_youtube(&id, &url)),
            ("youtu.be", [id]) | ("youtube.com" | "youtube-nocookie.com", ["embed" | "shorts" | "live", id]) => {
                on_youtube(id, &url)
            }
            ("vimeo.com", [id] | ["video", id]) if url.query().is_none() => {
                id.parse::<u64>().ok().map(|id| format!("https://player.vimeo.com/video/{id}?dnt=1"))
            }
            // One that is not listed has a key.
            ("vimeo.com", [id, key]) if key.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
                id.parse::<u64>().ok().map(|id| format!("https://player.vimeo.com/video/{id}?dnt=1&h={key}"))
            }
            _ => None,
        };
        player.map(Self::Player).or(HOSTS_OF_PAGES.contains(&host).then_some(Self::Elsewhere))
    }
}

fn parameter(url: &Url, name: &str) -> Option<String> {
    url.query_pairs().find(|(own, _)| own == name).map(|(_, value)| value.into_owned())
}

fn on_youtube(id: &str, page: &Url) -> Option<String> {
    let is_id =
        id.len() == 11 && id != "videoseries" && id.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
    let start = parameter(page, "t").or_else(|| parameter(page, "start")).and_then(|time| seconds_in(&time));
    let query = start.map(|seconds| format!("?start={seconds}")).unwrap_or_default();
    is_id.then(|| format!("https://www.youtube-nocookie.com/embed/{id}{query}"))
}

/// Of `90` or `1m30s`.
fn seconds_in(time: &str) -> Option<i64> {
    time.parse().ok().or_else(|| Some(time.parse::<jiff::SignedDuration>().ok()?.as_secs()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_tells_its_medium() {
        let player = |rest: &str| Medium::Player(format!("https://{rest}"));
        for (address, medium) in [
            ("a.JPG?w=2", Medium::Picture),
            ("https://img.youtube.com/vi/abcdefghijk/0.jpg", Medium::Picture),
            ("https://example.org/a.mp4#t=3", Medium::Film),
            ("a.ogg", Medium::Recording),
            ("a.pdf#page=2", Medium::Pdf),
            ("a.avi", Medium::Elsewhere),
            ("https://youtu.be/abcdefghijk?t=1m30s", player("www.youtube-nocookie.com/embed/abcdefghijk?start=90")),
            ("//m.youtube.com/watch?x=1&v=abcdefghijk", player("www.youtube-nocookie.com/embed/abcdefghijk")),
            ("https://vimeo.com/12", player("player.vimeo.com/video/12?dnt=1")),
            ("https://www.youtube.com/watch?v=\"><script>a", Medium::Elsewhere),
            ("https://x.com/a/status/1", Medium::Elsewhere),
            ("https://example.org/badge.php?id=1", Medium::Unknown),
        ] {
            assert_eq!(Medium::of(address), medium, "{address}");
        }
    }
}
