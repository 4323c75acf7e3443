//! Suggestions for misspelt names.

/// Asks about the candidate that is nearest to `wrong`, if one is near.
pub fn did_you_mean<'a>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    let wrong = wrong.to_lowercase();
    let tolerance = (wrong.len() / 3).max(1);
    let (_, nearest) = candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(wrong.len()) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&wrong, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance && distance < wrong.len())
        .min()?;
    Some(format!("did you mean `{nearest}`?"))
}
