//! Findings in the user's terms, and the formats that they are printed in.
