mod engines;
mod lints;
mod mutation;
mod reference;
mod relations;
mod summaries;
