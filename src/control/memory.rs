//! Keeps a call within its memory limit and within the machine. GMP and Rust abort when an allocation fails, so
//! libore looks first: before each large allocation, and every few milliseconds for the small ones.

use std::fs::File;
use std::io::{self, Read};
use std::sync::OnceLock;

use super::limits::THREAD_STACK;
use super::{Error, Result};

/// The most and the least that is kept free for the host, and for what is allocated between two looks.
const MARGIN: [u64; 2] = [96 << 20, 4 << 20];
/// The address space that a new thread may take at once: its stack, and glibc's mapping for a new arena.
const THREAD_ADDRESS_SPACE: u64 = THREAD_STACK as u64 + (128 << 20);

/// The system's files claim to be empty, so without room in advance they would be read a few bytes at a time.
fn read_to_string(path: &str) -> io::Result<String> {
    let mut text = String::with_capacity(4096);
    File::open(path)?.take(u64::MAX).read_to_string(&mut text).map(|_| text)
}

/// The number after `key` in a text of lines such as `MemAvailable: 123 kB`.
fn field(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// The size of this process in bytes, or zeros where the system does not tell.
#[derive(Clone, Copy)]
struct Usage {
    resident: u64,
    address_space: u64,
    data: u64,
}

impl Usage {
    fn now() -> Self {
        let status = read_to_string("/proc/self/status").unwrap_or_default();
        let [resident, address_space, data] =
            ["VmRSS:", "VmSize:", "VmData:"].map(|key| field(&status, key).unwrap_or(0) << 10);
        Self { resident, address_space, data }
    }
}

/// The RAM that is free, in the machine and in this container.
fn free_memory() -> u64 {
    let read = |path: &str, key: &str| field(&read_to_string(path).ok()?, key);
    let container = |limit, statistics, key| Some(read(limit, "")?.saturating_sub(read(statistics, key)?));
    let bounds = [
        read("/proc/meminfo", "MemAvailable:").map(|kilobytes| kilobytes << 10),
        container("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory.stat", "anon "),
        container("/sys/fs/cgroup/memory/memory.limit_in_bytes", "/sys/fs/cgroup/memory/memory.stat", "total_rss "),
    ];
    bounds.into_iter().flatten().min().unwrap_or(1 << 40)
}

/// The limits of `ulimit -v` and `ulimit -d`.
fn caps() -> [u64; 2] {
    [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the call only writes to `limit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        if limit.rlim_cur == libc::RLIM_INFINITY { u64::MAX } else { limit.rlim_cur }
    })
}

/// The machine as a call first saw it.
struct Machine {
    usage: Usage,
    free: u64,
    caps: [u64; 2],
}

impl Machine {
    fn seen(usage: Usage) -> Self {
        Self { usage, free: free_memory(), caps: caps() }
    }

    /// How much more can be mapped.
    fn mappable(&self, usage: Usage) -> u64 {
        self.caps[0].saturating_sub(usage.address_space).min(self.caps[1].saturating_sub(usage.data))
    }

    /// How much more the call may take, if it wants `bytes`; `None` if it has too much already.
    fn room(&self, usage: Usage, bytes: u64) -> Option<u64> {
        let margin = |first_room: u64| (first_room / 4).clamp(MARGIN[1], MARGIN[0]);
        let grown = usage.resident.saturating_sub(self.usage.resident);
        // Asking for the free memory is slow, so that is done again only once an eighth of it is used.
        let free = if grown.saturating_add(bytes) < self.free / 8 { self.free - grown } else { free_memory() };
        // Under a cap, a vector that doubles aborts at once, and not page by page, so there must be room for that.
        let kept = margin(self.mappable(self.usage)).max(usage.data.saturating_sub(self.usage.data) / 2);
        Some(free.checked_sub(margin(self.free))?.min(self.mappable(usage).checked_sub(kept)?))
    }
}

/// The watch on the memory of one call.
pub(super) struct Meter {
    /// The bytes by which the process may grow, and its size at the start.
    limit: Option<(u64, u64)>,
    machine: OnceLock<Machine>,
}

impl Meter {
    pub fn new(limit: Option<u64>) -> Self {
        Self { limit: limit.map(|limit| (limit, Usage::now().resident)), machine: OnceLock::new() }
    }

    /// Fails unless `bytes` more fit. Otherwise tells how much may safely be allocated before the next look.
    pub fn require(&self, bytes: u64) -> Result<u64> {
        let usage = Usage::now();
        let mut slack = u64::MAX;
        if let Some((limit, start)) = self.limit {
            let left = limit.checked_sub(usage.resident.saturating_sub(start).saturating_add(bytes));
            let left = left.ok_or_else(|| Error::limit(format!("the memory limit of {limit} bytes was reached")))?;
            slack = left.saturating_add(limit / 4);
        }
        let room = self.machine.get_or_init(|| Machine::seen(usage)).room(usage, bytes);
        let left = room.and_then(|room| room.checked_sub(bytes));
        let left = left.ok_or_else(|| Error::limit("the problem needs more memory than this process can get"))?;
        Ok(slack.min(left + MARGIN[1] / 2))
    }

    /// How many threads could start without taking more than half of the address space that is left.
    pub fn affordable_threads(&self) -> usize {
        // Reading the files would take as long as starting the thread.
        if caps() == [u64::MAX; 2] {
            return usize::MAX;
        }
        let machine = self.machine.get_or_init(|| Machine::seen(Usage::now()));
        (machine.mappable(machine.usage) / (2 * THREAD_ADDRESS_SPACE)).try_into().unwrap_or(usize::MAX)
    }
}
