//! A short name for some bytes, which is the same in every release and on every computer.

/// Tells one content from another. It is no guard against forgery.
pub fn checksum(bytes: impl AsRef<[u8]>) -> u64 {
    xxhash_rust::xxh64::xxh64(bytes.as_ref(), 0)
}
