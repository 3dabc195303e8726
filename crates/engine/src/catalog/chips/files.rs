//! Reads the chips' files. `docs/contributing.md` describes them.

use super::{Chip, ChipData, Control, DimmingKind};
use serde::Deserialize;
use std::sync::LazyLock;
use toml::Spanned;
use toml::de::{DeTable, Deserializer, Error};

/// The text of each file in `data/chips`.
pub(super) const FILES: &[&str] = &include!(concat!(env!("OUT_DIR"), "/chip_files.rs"));

const TESTED: &str = "the chips' files are compiled in, and a test reads them all";

pub(super) static BUILT_IN: LazyLock<Vec<Chip>> = LazyLock::new(|| read(FILES).expect(TESTED));

/// What stands in for the values of a custom chip.
pub(super) static STAND_IN: LazyLock<Chip> =
    LazyLock::new(|| read(&[include_str!("../../../data/custom-chip.toml")]).expect(TESTED).remove(0));

type Table = Spanned<DeTable<'static>>;

/// The chips of some files, in the order in which they are listed.
pub(super) fn read(files: &[&'static str]) -> Result<Vec<Chip>, Error> {
    let tables = files.iter().map(|text| DeTable::parse(text)).collect::<Result<Vec<Table>, Error>>()?;
    let chip = |(table, text): (&Table, &&str)| {
        let mut data = ChipData::deserialize(Deserializer::from(completed(table.clone(), &tables)?))
            .map_err(|error| {
                serde::de::Error::custom(format!("{error} in the file that begins {text:.60}"))
            })?;
        put_in_order(&mut data);
        if data.control.gm.typ.is_nan() {
            data.control = Control::quick(&data);
        }
        Ok(Chip::new(data))
    };
    let mut chips = tables.iter().zip(files).map(chip).collect::<Result<Vec<Chip>, Error>>()?;
    chips.sort_by_key(|chip| (chip.rank, chip.name));
    Ok(chips)
}

/// A chip that is `like` another takes from it each key and each table that its own file lacks.
fn completed(mut table: Table, all: &[Table]) -> Result<Table, Error> {
    let Some(like) = table.get_mut().remove("like") else { return Ok(table) };
    let is_meant = |other: &&Table| {
        other.get_ref().get("name").is_some_and(|name| name.get_ref().as_str() == like.get_ref().as_str())
    };
    let other = all.iter().find(is_meant).ok_or_else(|| serde::de::Error::custom("`like` names no chip"))?;
    for (key, value) in other.get_ref() {
        table.get_mut().entry(key.clone()).or_insert_with(|| value.clone());
    }
    Ok(table)
}

/// The order of entries in a file means nothing.
fn put_in_order(chip: &mut ChipData) {
    chip.conflicts.sort_unstable();
    chip.packages.sort_by_key(|package| (!package.is_default, package.name));
    for curve in [&mut chip.i_lim_when_hot, &mut chip.dimming.lowest_duty] {
        curve.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    if let DimmingKind::FilteredReference { low_settings, .. } = &mut chip.dimming.kind {
        low_settings.sort_by(|a, b| a.typ.total_cmp(&b.typ));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn changed(name: &str, from: &str, to: &str) -> Result<Vec<Chip>, Error> {
        let file = FILES.iter().find(|text| text.contains(&format!("\nname = \"{name}\""))).unwrap();
        assert!(file.contains(from));
        read(&[file.replacen(from, to, 1).leak()])
    }

    #[test]
    fn the_order_of_files_and_of_entries_means_nothing() {
        let reversed: Vec<&str> = FILES.iter().rev().copied().collect();
        assert_eq!(format!("{:?}", read(&reversed).unwrap()), format!("{:?}", *BUILT_IN));
        let shuffled = changed("TPS61169", "[50, 1.3], [70, 1.18]", "[70, 1.18], [50, 1.3]").unwrap();
        assert_eq!(shuffled[0].i_lim_when_hot, Chip::named("TPS61169").unwrap().i_lim_when_hot);
    }

    #[test]
    fn a_faulty_file_is_refused_with_its_cause() {
        for (from, to, cause) in [
            ("uvlo_rising", "uvlo_raising", "unknown field `uvlo_raising`"),
            (", from = \"recommended\" }", " }", "one of `from`, `fitted` and `assumed`"),
            ("from = \"recommended\"", "from = \"recommended\", assumed = \"why\"", "one of `from`"),
            ("from = \"recommended\"", "from = \"hearsay\"", "unknown variant `hearsay`"),
            ("max = 5.5", "assumed_max = 5.5", "an assumed limit needs"),
            ("rank", "like = \"TPS0\"\nrank", "`like` names no chip"),
        ] {
            let error = changed("TPS61169", from, to).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}
