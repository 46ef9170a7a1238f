//! Writing a file so that a reader sees the old contents or the new, and never a part.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

/// Puts a file with `bytes` in the place of `path`, once they are on the disk. A failure leaves the old file.
pub(crate) fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming would replace a link, where the user means the file behind it.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    // Opening the draft here gives it the permissions of any new file; a temporary one would be private.
    let mut draft = tempfile::Builder::new().prefix(".aleg-").make_in(folder, |draft| File::create_new(draft))?;
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_file_has_normal_permissions_and_no_draft_is_left() {
        let folder = tempfile::tempdir().unwrap();
        let [plain, replaced, occupied] = ["plain", "replaced", "occupied"].map(|name| folder.path().join(name));
        fs::write(&plain, "").unwrap();
        fs::create_dir(&occupied).unwrap();
        replace_file(&replaced, b"old").unwrap();
        replace_file(&replaced, b"new").unwrap();
        assert!(replace_file(&occupied, b"new").is_err());
        assert_eq!(fs::read(&replaced).unwrap(), b"new");
        assert_eq!(fs::metadata(&replaced).unwrap().permissions(), fs::metadata(&plain).unwrap().permissions());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }
}
