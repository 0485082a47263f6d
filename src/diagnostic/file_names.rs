//! Inside plainsite every source is named as if it were in `_src`. A person is told where it really is.

use parking_lot::RwLock;

/// That of the site which was scanned last. Messages are kept between builds, so it is put in only when they are shown.
static DATA_FOLDER: RwLock<Option<String>> = RwLock::new(None);

/// Says where the pages are, if not in `_src/data`.
pub fn name_data_folder(folder: Option<&str>) {
    *DATA_FOLDER.write() = folder.map(|folder| format!("{folder}/"));
}

/// The text with each source in it named by its path from the site's folder.
pub fn with_real_paths(text: &str) -> String {
    let text = text.replace("_src/../", "");
    DATA_FOLDER.read().as_ref().map(|folder| text.replace("_src/data/", folder)).unwrap_or(text)
}
