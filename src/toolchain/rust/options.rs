//! What the user chooses of a Cargo build, with the meanings that Cargo gives its flags.

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CargoOptions {
    /// `--package`: a name, perhaps with `*` or `@version`.
    pub packages: Vec<String>,
    /// `--workspace`: every member, whatever `default-members` says.
    pub workspace: bool,
    /// `--features`: each a list, separated by commas or spaces.
    pub features: Vec<String>,
    pub all_features: bool,
    pub no_default_features: bool,
    pub release: bool,
}
