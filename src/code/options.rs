//! What the user says about compiled code.

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    /// Groups of functions whose calls never overlap.
    pub one_thread: Vec<Vec<String>>,
    /// Drops the assumption that plain accesses are race-free.
    pub plain_races: bool,
    pub contracts: Contracts,
    /// Keeps the source's assertions as steps. Otherwise a path that fails one just ends.
    pub asserts: bool,
}

/// Promises about code that is not in view. Each is a list of patterns for [`name_matches`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Contracts {
    /// Functions that drain the store buffer.
    pub fences: Vec<String>,
    /// Cells that race with a peer.
    pub foreign: Vec<String>,
}

/// Whether the pattern matches the end of a path, from the start of one of its segments. A `*`
/// stands for any text.
pub fn name_matches(pattern: &str, path: &str) -> bool {
    let endings = path.match_indices("::").map(|(at, _)| &path[at + 2..]);
    std::iter::once(path).chain(endings).any(|ending| crate::source::matches_glob(ending, pattern))
}

#[cfg(test)]
mod tests {
    use super::name_matches;

    #[test]
    fn a_pattern_matches_whole_segments_at_the_end() {
        assert!(name_matches("Worker::pop", "deque::Worker::pop"));
        assert!(!name_matches("pop", "deque::Worker::try_pop"));
        assert!(!name_matches("deque", "deque::Worker"));
    }

    #[test]
    fn a_star_stands_for_any_text() {
        assert!(name_matches("ring_*", "ring_submit"));
        assert!(name_matches("*_a*b_*", "x_ab_y"));
        assert!(name_matches("page::*", "guest::page::muted"));
        assert!(!name_matches("ab*ba", "aba"));
    }
}
