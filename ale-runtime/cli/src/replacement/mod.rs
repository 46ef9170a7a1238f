//! Writes the user's files so that a reader sees the old contents or the new, and never a part.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// Has `fill` write a file beside `path`, which then takes its place. Missing folders are made.
pub fn replace_file(path: &Path, fill: impl FnOnce(&Path) -> io::Result<()>) -> io::Result<()> {
    // Renaming would replace a link or a device, where the user means what is behind it.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    if path.exists() && !path.is_file() {
        return Err(io::Error::other(if path.is_dir() { "it is a folder" } else { "it is not a regular file" }));
    }
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    let (draft, file) = new_draft(folder)?;
    let outcome = fill(&draft).and_then(|()| file.sync_all()).and_then(|()| fs::rename(&draft, &path));
    outcome.inspect_err(|_| _ = fs::remove_file(&draft))
}

/// A new, empty file in `folder`, with the permissions of any other.
fn new_draft(folder: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0_u64;
    loop {
        let draft = folder.join(format!(".aleg-{}-{attempt}", std::process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            created => return Ok((draft, created?)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_replaced_whole_or_not_at_all() {
        let folder = tempfile::tempdir().unwrap();
        let [path, plain] = ["replaced", "plain"].map(|name| folder.path().join(name));
        fs::write(&plain, "").unwrap();
        replace_file(&path, |draft| fs::write(draft, "old")).unwrap();
        assert_eq!(fs::metadata(&path).unwrap().permissions(), fs::metadata(&plain).unwrap().permissions());

        let failing = |draft: &Path| fs::write(draft, "half").and(Err(io::Error::other("the disk is full")));
        assert!(replace_file(&path, failing).is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
