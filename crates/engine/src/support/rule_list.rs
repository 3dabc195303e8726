//! A list of rules is written once, and split into its columns when it is compiled. A program that
//! shows only the titles then does not carry the descriptions.

/// A rule's name, its title, and what it checks.
pub(crate) type Row = (&'static str, &'static str, &'static str);

pub(crate) const fn titles<const N: usize>(rows: &[Row]) -> [(&'static str, &'static str); N] {
    beside_names(rows, true)
}

pub(crate) const fn descriptions<const N: usize>(rows: &[Row]) -> [(&'static str, &'static str); N] {
    beside_names(rows, false)
}

const fn beside_names<const N: usize>(rows: &[Row], wants_title: bool) -> [(&'static str, &'static str); N] {
    let (mut pairs, mut index) = ([("", ""); N], 0);
    while index < N {
        let (name, title, description) = rows[index];
        pairs[index] = (name, if wants_title { title } else { description });
        index += 1;
    }
    pairs
}
