//! Finds room for text around a plot.

/// Gives each label, by its left and right end, the first of some rows in which it is free. Earlier
/// labels choose first, and one that finds no row gets none.
pub fn rows(labels: &[(f64, f64)], count: usize) -> Vec<Option<usize>> {
    let mut chosen: Vec<Option<usize>> = Vec::new();
    for &(left, right) in labels {
        let is_free = |row: &usize| {
            chosen
                .iter()
                .zip(labels)
                .all(|(taken, other)| *taken != Some(*row) || other.1 < left || right < other.0)
        };
        chosen.push((0..count).find(is_free));
    }
    chosen
}

/// Breaks a text at its spaces into lines that fit.
pub fn lines(text: &str, fits: &dyn Fn(&str) -> bool) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut().map(|line| (format!("{line} {word}"), line)) {
            Some((longer, line)) if fits(&longer) => *line = longer,
            _ => lines.push(word.into()),
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_that_would_overlap_take_the_next_row_or_are_left_out() {
        let labels = [(50.0, 90.0), (10.0, 60.0), (55.0, 58.0), (0.0, 40.0)];
        assert_eq!(rows(&labels, 2), [Some(0), Some(1), None, Some(0)]);
    }

    #[test]
    fn a_long_text_is_broken_between_words() {
        assert_eq!(lines("one two three", &|line| line.len() <= 7), ["one two", "three"]);
    }
}
