//! What the system says about memory. GMP and Rust abort when an allocation fails, so libore looks first.

use std::fs::read_to_string;

/// The number after `key` in a file of lines such as `MemAvailable: 123 kB`.
fn field(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// The bytes that this process holds in RAM.
pub(super) fn resident() -> Option<u64> {
    Some(field(&read_to_string("/proc/self/status").ok()?, "VmRSS:")? << 10)
}

/// The bytes that this process can still take, under the machine's size, its container's and its own limits.
pub(super) fn headroom() -> Option<u64> {
    let machine = || Some(field(&read_to_string("/proc/meminfo").ok()?, "MemAvailable:")? << 10);
    let container = |limit: &str, statistics: &str, key: &str| {
        let limit = field(&read_to_string(limit).ok()?, "")?;
        Some(limit.saturating_sub(field(&read_to_string(statistics).ok()?, key)?))
    };
    let limits = read_to_string("/proc/self/limits").unwrap_or_default();
    let process = |limit: &str, used: &str| {
        let limit = field(&limits, limit)?;
        Some(limit.saturating_sub(field(&read_to_string("/proc/self/status").ok()?, used)? << 10))
    };
    [
        machine(),
        container("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory.stat", "anon "),
        container("/sys/fs/cgroup/memory/memory.limit_in_bytes", "/sys/fs/cgroup/memory/memory.stat", "total_rss "),
        process("Max address space", "VmSize:"),
        process("Max data size", "VmData:"),
    ]
    .into_iter()
    .flatten()
    .min()
}
