//! The CPU quota of the process's control groups, of either version.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The CPUs' worth of time that the process may use, rounded up so that none of it lies idle. Finding out reads several
/// files, so the answer is kept.
pub fn cpus() -> usize {
    static CPUS: AtomicUsize = AtomicUsize::new(0);
    if CPUS.load(Ordering::Relaxed) == 0 {
        let quota = least_quota(&|path| std::fs::read_to_string(path).ok());
        CPUS.store(quota.unwrap_or(usize::MAX), Ordering::Relaxed);
    }
    CPUS.load(Ordering::Relaxed)
}

type ReadFile<'a> = &'a dyn Fn(&Path) -> Option<String>;

#[derive(Clone, Copy, PartialEq)]
enum Version {
    One,
    Two,
}

/// A group is bound by its own quota and by that of each group above it.
fn least_quota(read: ReadFile) -> Option<usize> {
    let groups = read(Path::new("/proc/self/cgroup"))?;
    let (version, group) = cpu_group(&groups)?;
    let mounts = read(Path::new("/proc/self/mountinfo")).unwrap_or_default();
    let mounted = mounts.lines().find_map(|line| mount_of(line, version, group));
    let (top, below) = mounted.unwrap_or((Path::new("/sys/fs/cgroup"), group.strip_prefix("/").ok()?));
    below.ancestors().filter_map(|folder| quota_in(&top.join(folder), version, read)).min()
}

fn names_cpu(list: &str) -> bool {
    list.split(',').any(|name| name == "cpu")
}

/// Each line is `number:controllers:path`. Version 2 lists no controllers, and has those that version 1 has left.
fn cpu_group(groups: &str) -> Option<(Version, &Path)> {
    let groups = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
    let find = |version, is_it: fn(&str) -> bool| {
        groups.clone().find(|(controllers, _)| is_it(controllers)).map(|(_, path)| (version, Path::new(path)))
    };
    find(Version::One, names_cpu).or_else(|| find(Version::Two, str::is_empty))
}

/// If this line of `mountinfo` shows the group: where it is mounted, and the group's path from there.
fn mount_of<'a>(line: &'a str, version: Version, group: &'a Path) -> Option<(&'a Path, &'a Path)> {
    let (mount, file_system) = line.split_once(" - ")?;
    let is_right_kind = match version {
        Version::One => file_system.starts_with("cgroup ") && names_cpu(file_system.rsplit(' ').next()?),
        Version::Two => file_system.starts_with("cgroup2 "),
    };
    let mut fields = mount.split(' ').skip(3);
    let root = fields.next()?;
    let place = fields.next()?;
    Some((Path::new(place), group.strip_prefix(root).ok()?)).filter(|_| is_right_kind)
}

/// A group without a quota has `max` or -1 for it, and neither is a number here.
fn quota_in(folder: &Path, version: Version, read: ReadFile) -> Option<usize> {
    let text = match version {
        Version::One => read(&folder.join("cpu.cfs_quota_us"))? + " " + &read(&folder.join("cpu.cfs_period_us"))?,
        Version::Two => read(&folder.join("cpu.max"))?,
    };
    let mut numbers = text.split_whitespace().map(|word| word.parse::<usize>().ok().filter(|&number| number > 0));
    let quota = numbers.next()??;
    let period = numbers.next()??;
    Some(quota.div_ceil(period))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn quota_among(files: &[(&str, &str)]) -> Option<usize> {
        least_quota(&|path| files.iter().find(|(name, _)| Path::new(name) == path).map(|(_, text)| text.to_string()))
    }

    #[test]
    fn a_quota_is_rounded_up() {
        for (text, cpus) in [("190000 100000\n", Some(2)), ("200000 100000", Some(2)), ("1 100000", Some(1))]
            .into_iter()
            .chain([("max 100000\n", None), ("5 0", None), ("", None)])
        {
            assert_eq!(quota_among(&[("/proc/self/cgroup", "0::/\n"), ("/sys/fs/cgroup/cpu.max", text)]), cpus);
        }
    }

    #[test]
    fn the_least_quota_on_the_way_up_counts() {
        let files = [
            ("/proc/self/cgroup", "0::/jobs/one/step\n"),
            ("/proc/self/mountinfo", "1 0 8:1 / / rw - ext4 /dev/a rw\n2 1 0:2 / /groups rw - cgroup2 none rw\n"),
            ("/groups/jobs/one/step/cpu.max", "800000 100000\n"),
            ("/groups/jobs/one/cpu.max", "max 100000\n"),
            ("/groups/jobs/cpu.max", "250000 100000\n"),
        ];
        assert_eq!(quota_among(&files), Some(3));
    }

    #[test]
    fn version_one_is_found_where_a_container_mounts_its_own_group() {
        let mounts =
            "3 1 0:3 /box /c/set rw - cgroup none rw,cpuset\n4 1 0:4 /box /c/cpu rw - cgroup none rw,cpu,cpuacct\n";
        let files = [
            ("/proc/self/cgroup", "3:cpuset:/box\n2:cpu,cpuacct:/box\n0::/\n"),
            ("/proc/self/mountinfo", mounts),
            ("/c/cpu/cpu.cfs_quota_us", "190000\n"),
            ("/c/cpu/cpu.cfs_period_us", "100000\n"),
        ];
        assert_eq!(quota_among(&files), Some(2));
    }
}
