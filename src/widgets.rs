//! Small pieces that every view uses. They take and return erased views, which keeps builds short.

use boostlight_engine::Severity;
use leptos::html;
use leptos::prelude::*;

/// Runs now, and again whenever a signal that it read changes.
pub fn effect(run: impl FnMut() + 'static) {
    fn boxed(mut run: Box<dyn FnMut()>) {
        Effect::new(move |_| run());
    }
    boxed(Box::new(run));
}

/// A view that is built anew whenever a signal that it read changes.
pub fn live(build: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    fn boxed(build: Box<dyn Fn() -> AnyView + Send + Sync>) -> AnyView {
        (move || build()).into_any()
    }
    boxed(Box::new(build))
}

/// Does something once the frame that shows a keystroke is out, so that it does not compete with that frame.
pub fn after_frame(action: impl FnOnce() + 'static) {
    set_timeout(action, std::time::Duration::from_millis(16));
}

/// Follows `read` a moment later, so that slow layout stays out of the frame that shows a result.
pub fn trailing<T: PartialEq + Send + Sync + 'static>(read: impl Fn() -> T + 'static) -> RwSignal<T> {
    let (shown, latest) = (RwSignal::new(untrack(&read)), StoredValue::new(None));
    let catch_up = move || {
        if let Some(value) = latest.try_update_value(Option::take).flatten() {
            shown.try_maybe_update(|shown| (*shown != value, *shown = value));
        }
    };
    effect(move || {
        if latest.write_value().replace(read()).is_none() {
            set_timeout(catch_up, std::time::Duration::from_millis(50));
        }
    });
    shown
}

pub fn nothing() -> AnyView {
    ().into_any()
}

/// Splits `peak I_LIM here` into runs of text, each with the subscript that follows it. Keys such as
/// `vf_max` and part numbers keep their underscores.
pub fn subscripts(text: &str) -> Vec<(&str, &str)> {
    let (mut runs, mut from) = (Vec::new(), 0);
    for (at, _) in text.match_indices('_') {
        let mut before = text[..at].chars().rev();
        let is_symbol = before.next().is_some_and(|c| c.is_ascii_uppercase() || "Δθfgkt".contains(c));
        if at < from || !is_symbol || before.next().is_some_and(|c| c.is_ascii_alphanumeric() || c == '_') {
            continue;
        }
        let rest = &text[at + 1..];
        let continues = |index: usize, c: char| {
            c.is_ascii_alphanumeric()
                || (c == ',' && rest[index + 1..].starts_with(|next: char| next.is_ascii_alphabetic()))
        };
        let length = rest
            .char_indices()
            .find(|&(index, c)| !continues(index, c))
            .map_or(rest.len(), |(index, _)| index);
        runs.push((&text[from..at], &rest[..length]));
        from = at + 1 + length;
    }
    runs.push((&text[from..], ""));
    runs
}

/// The engine's text with its subscripts set.
pub fn rich(text: &str) -> AnyView {
    let run = |(plain, index): (&str, &str)| {
        (plain.to_owned(), (!index.is_empty()).then(|| html::sub().child(index.to_owned())))
    };
    subscripts(text).into_iter().map(run).collect::<Vec<_>>().into_any()
}

/// Text as it is, for what a user wrote.
pub fn plain(text: impl Into<String>) -> AnyView {
    text.into().into_any()
}

/// Any element with at most a class. They all share one type, which keeps builds short, but an
/// update builds such an element anew: do not use it around what holds the focus or a scroll position.
pub fn element(tag: &'static str, class: Option<&'static str>, children: Vec<AnyView>) -> AnyView {
    html::custom(tag).class(class).child(children).into_any()
}

/// An element around one child.
pub fn wrap(tag: &'static str, child: AnyView) -> AnyView {
    element(tag, None, vec![child])
}

/// Markup that the app wrote itself. Any user's text in it must be escaped already.
pub fn markup(class: &'static str, html: String) -> AnyView {
    html::div().class(class).inner_html(html).into_any()
}

pub fn group(class: &'static str, children: Vec<AnyView>) -> AnyView {
    html::div().class(class).child(children).into_any()
}

pub fn span(class: &'static str, text: &str) -> AnyView {
    html::span().class(class).child(rich(text)).into_any()
}

pub fn paragraph(class: &'static str, text: &str) -> AnyView {
    html::p().class(class).child(rich(&keep_units(text))).into_any()
}

/// Keeps a number and its unit on one line.
pub fn keep_units(text: &str) -> String {
    let mut kept = String::new();
    for word in text.split(' ') {
        let bare = word
            .trim_end_matches(['.', ',', ':', ';', ')'])
            .trim_start_matches(['p', 'n', 'µ', 'm', 'k', 'M']);
        let is_unit = ["V", "A", "Ω", "H", "F", "Hz", "s", "W", "%", "°C"].contains(&bare)
            && kept.ends_with(|c: char| c.is_ascii_digit());
        kept.extend((!kept.is_empty()).then_some(if is_unit { '\u{a0}' } else { ' ' }));
        kept += word;
    }
    kept
}

pub fn note(text: &str) -> AnyView {
    paragraph("quiet", text)
}

pub fn panel(title: &str, children: Vec<AnyView>) -> AnyView {
    html::section().class("panel").child((html::h2().child(rich(title)), children)).into_any()
}

pub fn subheading(title: &str) -> AnyView {
    wrap("h3", rich(title))
}

pub fn fold(title: &str, children: Vec<AnyView>) -> AnyView {
    html::details().class("fold").child((html::summary().child(rich(title)), children)).into_any()
}

/// `class` aligns the columns: see `style/tables.css`. The first cell of each row heads it.
pub fn table(class: &'static str, label: &str, head: &[&str], rows: Vec<Vec<AnyView>>) -> AnyView {
    let head = head.iter().map(|title| html::th().scope("col").child(rich(title)).into_any());
    table_under(class, label, head.collect(), rows)
}

/// The same, with the cells of its head ready made.
pub fn table_under(class: &'static str, label: &str, head: Vec<AnyView>, rows: Vec<Vec<AnyView>>) -> AnyView {
    let cell = |(index, cell): (usize, AnyView)| {
        if index == 0 {
            html::th().scope("row").child(cell).into_any()
        } else {
            html::td().child(cell).into_any()
        }
    };
    let rows: Vec<_> = rows
        .into_iter()
        .map(|row| html::tr().child(row.into_iter().enumerate().map(cell).collect::<Vec<_>>()))
        .collect();
    view! {
        <div class="table" tabindex="0" role="group" aria-label=label.replace('_', " ")>
            <table class=class>
                <thead>
                    <tr>{head}</tr>
                </thead>
                <tbody>{rows}</tbody>
            </table>
        </div>
    }
    .into_any()
}

pub fn text_table(
    class: &'static str,
    label: &str,
    head: &[&str],
    rows: impl IntoIterator<Item = Vec<String>>,
) -> AnyView {
    table(
        class,
        label,
        head,
        rows.into_iter().map(|row| row.iter().map(|cell| rich(cell)).collect()).collect(),
    )
}

pub fn button(label: &str, action: impl Fn() + 'static) -> AnyView {
    styled_button("", label, action)
}

pub fn styled_button(class: &'static str, label: &str, action: impl Fn() + 'static) -> AnyView {
    fn boxed(class: &'static str, label: AnyView, action: Box<dyn Fn()>) -> AnyView {
        view! { <button type="button" class=class on:click=move |_| action()>{label}</button> }.into_any()
    }
    boxed(class, rich(label), Box::new(action))
}

/// A button that opens a list of actions or links. Unlike a `select`, it does nothing until one is chosen.
pub fn menu(id: &'static str, label: &'static str, entries: Vec<AnyView>) -> AnyView {
    let opener = html::button().r#type("button").class("menu-button").attr("popovertarget", id).child(label);
    (opener, html::div().id(id).class("menu").attr("popover", "auto").child(entries)).into_any()
}

/// A button that stays pressed.
pub fn toggle(label: &str, pressed: Signal<bool>, action: impl Fn() + 'static) -> AnyView {
    fn boxed(label: AnyView, pressed: Signal<bool>, action: Box<dyn Fn()>) -> AnyView {
        view! { <button type="button" aria-pressed=move || pressed.get().to_string() on:click=move |_| action()>{label}</button> }.into_any()
    }
    boxed(rich(label), pressed, Box::new(action))
}

/// Buttons of which one is pressed.
pub fn segmented<T: Copy + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    chosen: RwSignal<T>,
    options: &[(T, &str)],
) -> AnyView {
    let option = |&(value, text): &(T, &str)| {
        toggle(text, Signal::derive(move || chosen.get() == value), move || chosen.set(value))
    };
    html::div()
        .class("segmented")
        .role("group")
        .aria_label(label)
        .child(options.iter().map(option).collect::<Vec<_>>())
        .into_any()
}

/// A labelled text input outside the design, with its unit and its error.
pub fn text_input(
    label: String,
    unit: String,
    text: RwSignal<String>,
    error: Signal<Option<String>>,
) -> AnyView {
    view! {
        <div class="field loose">
            <label>
                <span>{rich(&label)}</span>
                <span class="entry">
                    <input
                        type="text"
                        autocomplete="off"
                        spellcheck="false"
                        prop:value=move || text.get()
                        aria-invalid=move || error.read().is_some().to_string()
                        on:input=move |event| text.set(event_target_value(&event))
                    />
                    <span class="unit">{unit}</span>
                </span>
            </label>
            <p class="problem" aria-live="polite">{move || error.get().map(|error| format!("{label}: {error}"))}</p>
        </div>
    }
    .into_any()
}

/// A file picker that looks like a button.
pub fn file_button(
    label: &'static str,
    accept: &'static str,
    action: impl Fn(web_sys::File) + 'static,
) -> AnyView {
    picker(label, ("accept", accept), Box::new(move |files| files.into_iter().for_each(&action)))
}

/// The same for several files. `option` is an attribute of the input, such as `multiple`.
pub fn picker(
    label: &'static str,
    option: (&'static str, &'static str),
    action: Box<dyn Fn(Vec<web_sys::File>)>,
) -> AnyView {
    let on_change = move |event: web_sys::Event| action(crate::browser::picked_files(&event));
    let input = html::input()
        .r#type("file")
        .class("unseen")
        .attr(option.0, option.1)
        .on(leptos::ev::change, on_change);
    html::label().class("button").child((label, input)).into_any()
}

/// A severity as a sign and a word, never as a colour alone. `None` is a pass.
pub fn badge(severity: Option<Severity>, word: &str) -> AnyView {
    let (class, sign) = match severity {
        Some(Severity::Error) => ("badge error", "✕"),
        Some(Severity::Warning) => ("badge warning", "▲"),
        Some(Severity::Note) => ("badge note", "i"),
        None => ("badge pass", "✓"),
    };
    signed(class, sign, word)
}

/// Between a pass and a warning.
pub fn conditional_badge(word: &str) -> AnyView {
    signed("badge conditional", "?", word)
}

fn signed(class: &'static str, sign: &'static str, word: &str) -> AnyView {
    view! { <span class=class><span class="sign" aria-hidden="true">{sign}</span><span>{rich(word)}</span></span> }.into_any()
}

/// A legend of each colour's classes and its meaning.
pub fn swatches(colours: Vec<(String, String)>) -> AnyView {
    let item = |(class, label): (String, String)| {
        view! { <li><span class=format!("swatch {class}")></span>{label}</li> }.into_any()
    };
    element("ul", Some("swatches"), colours.into_iter().map(item).collect())
}

/// A bar that is `share` of its track long. The number stands beside it.
pub fn bar(share: f64) -> AnyView {
    view! { <span class="bar" aria-hidden="true"><span style:width=format!("{:.1}%", 100.0 * share.clamp(0.0, 1.0))></span></span> }.into_any()
}

pub fn progress_bar(label: &'static str, share: RwSignal<Option<f64>>) -> AnyView {
    view! { <progress aria-label=label max="1" value=move || share.get().unwrap_or(0.0) hidden=move || share.read().is_none()></progress> }.into_any()
}

#[cfg(test)]
mod tests {
    use super::subscripts;

    #[test]
    fn symbols_get_subscripts_and_keys_do_not() {
        assert_eq!(
            subscripts("I_OUT,max and I_LIM, then"),
            [("I", "OUT,max"), (" and I", "LIM"), (", then", "")]
        );
        for text in ["ripple_max", "l_tol", "A915_Y-100M", "BL_SW", "_"] {
            assert_eq!(subscripts(text), [(text, "")]);
        }
    }
}
