mod engines;
mod lints;
mod reference;
mod relations;
