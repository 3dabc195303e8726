//! Sorting for short lists.

use std::cmp::Ordering;

/// The standard library's sort adds kilobytes to the page for each type and order that it is used
/// with, and the engine's lists are short or nearly in order.
pub trait SortShort<T> {
    /// A stable binary insertion sort.
    fn sort_short(&mut self, compare: impl Fn(&T, &T) -> Ordering);
}

impl<T> SortShort<T> for [T] {
    fn sort_short(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for end in 1..self.len() {
            let place = self[..end].partition_point(|item| compare(item, &self[end]).is_le());
            (place..end).rev().for_each(|index| self.swap(index, index + 1));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::SortShort;

    #[test]
    fn equal_items_keep_their_order() {
        let mut items = [(3, 'a'), (1, 'b'), (3, 'c'), (2, 'd'), (1, 'e')];
        items.sort_short(|a, b| a.0.cmp(&b.0));
        assert_eq!(items.map(|item| item.1), ['b', 'e', 'd', 'a', 'c']);
    }
}
