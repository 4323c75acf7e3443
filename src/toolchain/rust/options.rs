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

/// The options together with the flags after `--`, which may be for cargo or for rustc.
#[derive(Clone, Debug, Default, Hash)]
pub struct Requested {
    pub packages: Vec<String>,
    pub workspace: bool,
    pub for_cargo: Vec<String>,
    pub for_rustc: Vec<String>,
}

impl Requested {
    pub fn new(options: &CargoOptions, flags: &[String]) -> Self {
        let CargoOptions { packages, workspace, features, .. } = options.clone();
        let mut for_cargo: Vec<_> = features.iter().map(|it| format!("--features={it}")).collect();
        let switches = [
            (options.all_features, "--all-features"),
            (options.no_default_features, "--no-default-features"),
            (options.release, "--release"),
        ];
        for_cargo.extend(switches.iter().filter(|it| it.0).map(|it| it.1.to_owned()));
        let mut requested = Self { packages, workspace, for_cargo, for_rustc: Vec::new() };
        let mut words = flags.iter();
        while let Some(word) = words.next() {
            let (flag, joined) = match word.split_at_checked(2) {
                Some((flag @ ("-F" | "-p"), value))
                    if word != "-pthread" && word != "-pedantic" =>
                {
                    (flag, Some(value.trim_start_matches('=')).filter(|it| !it.is_empty()))
                }
                _ => word
                    .split_once('=')
                    .map_or((word.as_str(), None), |(it, value)| (it, Some(value))),
            };
            let mut value =
                || joined.or_else(|| words.next().map(String::as_str)).unwrap_or_default();
            match flag {
                "-F" | "--features" => requested.for_cargo.push(format!("--features={}", value())),
                "--profile" => requested.for_cargo.push(format!("--profile={}", value())),
                "-p" | "--package" => requested.packages.push(value().to_owned()),
                "--workspace" => requested.workspace = true,
                "--all-features"
                | "--no-default-features"
                | "--release"
                | "--offline"
                | "--locked"
                | "--frozen" => {
                    if !requested.for_cargo.contains(word) {
                        requested.for_cargo.push(word.clone());
                    }
                }
                _ => requested.for_rustc.push(word.clone()),
            }
        }
        requested
    }
}
