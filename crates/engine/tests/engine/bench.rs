//! The makers' measurements, each with the design that repeats it. The tests hold the simulator to them, and
//! `scripts/fit` finds the fitted values from them. Scope pictures are model-read, to about 0.1 division.

use boostlight_engine::sim::{Bin, Run, Signal};

pub struct Reading {
    /// The figure, or the curve in it.
    pub source: String,
    pub what: &'static str,
    pub link: String,
    pub measured: f64,
    pub read: fn(&Run) -> f64,
}

fn rows(csv: &str, skipped_columns: usize) -> impl Iterator<Item = Vec<f64>> {
    let numbers =
        move |line: &str| line.split(',').skip(skipped_columns).map(|cell| cell.parse().unwrap()).collect();
    csv.lines().skip(1).map(numbers)
}

fn efficiency(source: String, link: String, percent: f64) -> Reading {
    let read = |run: &Run| 100.0 * run.outcome().measurements.efficiency;
    Reading { source, what: "efficiency", link, measured: percent, read }
}

/// SLVS790E Figures 1 and 2.
pub fn tps61165_efficiency() -> Vec<Reading> {
    let point = |row: Vec<f64>| {
        let [vin, v_out, _, milliamps, percent] = row[..] else { panic!("{row:?}") };
        let (series, vf, r_set) = (v_out / 3.0, 3.0 - 0.6 / v_out, 200.0 / milliamps);
        let link = format!("chip=TPS61165&vin={vin}&leds={series}s1p&vf={vf}&rset={r_set}&l=10u&dcr=0.09");
        efficiency(format!("{vin} V to {v_out} V"), link, percent)
    };
    rows(include_str!("../data/tps61165-efficiency.csv"), 1).map(point).collect()
}

/// TI does not name the parts, so they are the ones that it recommends.
const TPS61169: &str = "chip=TPS61169&vf=3&rset=10.2&inductor=LPS4018-472ML&diode=NSR0240&pwm_freq=20k";

/// SNVSA40B Figures 7-3 and 7-5, from 5 % duty up.
pub fn tps61169_efficiency() -> Vec<Reading> {
    let point = |row: Vec<f64>| {
        let [leds, vin, duty, percent] = row[..] else { panic!("{row:?}") };
        let link = format!("{TPS61169}&vin={vin}&leds={leds}s1p&duty={}", duty / 100.0);
        (duty >= 5.0).then(|| efficiency(format!("{leds} LEDs from {vin} V"), link, percent))
    };
    rows(include_str!("../data/tps61169-efficiency.csv"), 0).filter_map(point).collect()
}

/// The curves of a chip that is not TI's.
pub fn efficiency_of(chip: &str) -> Vec<Reading> {
    let point = |line: &str| {
        let [curve, percent, link] = line.split(',').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let is_own = link.starts_with(&format!("chip={chip}&"));
        is_own.then(|| efficiency(curve.into(), link.into(), percent.parse().unwrap()))
    };
    include_str!("../data/other-makers-efficiency.csv").lines().skip(1).filter_map(point).collect()
}

fn between(run: &Run, signal: Signal, from: f64, to: f64) -> Bin {
    run.view(&[signal], from, to, 1).traces[0].1[0]
}

/// A signal from a time on, in columns of 10 µs, each with its start.
fn columns(run: &Run, signal: Signal, from: f64) -> Vec<(f64, Bin)> {
    let count = ((run.outcome().stop - from) / 10e-6).round() as usize;
    let bins = run.view(&[signal], from, run.outcome().stop, count).traces.remove(0).1;
    bins.into_iter().enumerate().map(|(index, bin)| (index as f64 * 10e-6, bin)).collect()
}

/// From a time until the LED current has risen to a share of its last value for good.
fn rises_to(run: &Run, share: f64, from: f64) -> f64 {
    let level = (share * run.outcome().measurements.i_out) as f32;
    columns(run, Signal::Load, from)
        .iter()
        .rfind(|(_, bin)| bin.mean < level)
        .map_or(0.0, |(time, _)| time + 10e-6)
}

fn event(run: &Run, kind: &str) -> f64 {
    run.outcome().events.iter().find(|event| event.kind == kind).map_or(f64::NAN, |event| event.time)
}

fn first_crest(run: &Run) -> (f64, f64) {
    let early = columns(run, Signal::Inductor, 0.0).into_iter().take(120);
    let (time, bin) = early.max_by(|a, b| a.1.max.total_cmp(&b.1.max)).unwrap();
    let level = 0.98 * bin.max;
    // A limit may hold the crest for a while, and its end is what the picture shows.
    let end = columns(run, Signal::Inductor, 0.0).into_iter().take(120).rfind(|(_, bin)| bin.max > level);
    (end.map_or(time, |(time, _)| time + 10e-6), bin.max.into())
}

/// A figure, the changes to the circuit, and each of its readings.
type Picture<'a> = (&'a str, &'a str, &'a [(&'static str, f64, fn(&Run) -> f64)]);

fn readings(circuit: &str, pictures: &[Picture]) -> Vec<Reading> {
    let of_picture = |&(figure, changes, readings): &Picture| -> Vec<Reading> {
        let link = format!("{circuit}&{changes}");
        let one = |&(what, measured, read)| Reading {
            source: figure.into(),
            what,
            link: link.clone(),
            measured,
            read,
        };
        readings.iter().map(one).collect()
    };
    pictures.iter().flat_map(of_picture).collect()
}

/// SNVSA40B Figures 7-6 to 7-14. What DC bias leaves of the capacitor is fitted to the ripple.
pub fn tps61169_pictures() -> Vec<Reading> {
    let peak = |run: &Run| run.outcome().measurements.i_l_peak;
    let ripple = |run: &Run| run.outcome().measurements.v_out_ripple;
    let rate = |run: &Run| run.outcome().measurements.frequency;
    let (crest, crest_time) = (|run: &Run| first_crest(run).1, |run: &Run| first_crest(run).0);
    let (half, most) = (|run: &Run| rises_to(run, 0.5, 0.0), |run: &Run| rises_to(run, 0.9, 0.0));
    readings(
        &format!("{TPS61169}&vin=3.6&leds=10s1p&cout_derate=0.64"),
        &[
            (
                "7-6",
                "duty=1",
                &[("peak", 0.45, peak), ("ripple", 0.042, ripple), ("pulse rate", 1.25e6, rate)],
            ),
            (
                "7-7",
                "duty=0.5",
                &[("peak", 0.32, peak), ("ripple", 0.021, ripple), ("pulse rate", 1.39e6, rate)],
            ),
            (
                "7-8",
                "duty=0.1",
                &[("peak", 0.32, peak), ("ripple", 0.026, ripple), ("pulse rate", 0.32e6, rate)],
            ),
            (
                "7-9",
                "duty=1&scenario=startup&stop=7m",
                &[
                    ("first crest", 0.88, crest),
                    ("its time", 0.48e-3, crest_time),
                    ("half current", 1.94e-3, half),
                    ("90 % of the current", 3.0e-3, most),
                ],
            ),
            (
                "7-10",
                "duty=0.5&scenario=startup&stop=7m",
                &[
                    ("first crest", 0.85, crest),
                    ("its time", 0.46e-3, crest_time),
                    ("half current", 1.9e-3, half),
                    ("90 % of the current", 3.1e-3, most),
                ],
            ),
            (
                "7-13",
                "duty=0.01&events=1m:duty:1&stop=7m",
                &[
                    ("peak at 1 %", 0.2, |run| between(run, Signal::Inductor, 0.5e-3, 1e-3).max.into()),
                    ("90 % of the step", 1.65e-3, |run| rises_to(run, 0.9, 1e-3)),
                ],
            ),
            (
                "7-14",
                "duty=1&events=0.1m:open:all&stop=0.2m",
                &[("peak", 2.0, |run| between(run, Signal::Inductor, 0.0, 0.2e-3).max.into())],
            ),
        ],
    )
}

/// SLVS790E Figure 6: 5 V to about 10 V at 350 mA.
pub fn tps61165_start_up() -> Vec<Reading> {
    let comp_rises =
        |run: &Run| columns(run, Signal::Comp, 0.0).iter().find(|(_, bin)| bin.max > 0.1).unwrap().0;
    let first_comp = |run: &Run| {
        between(run, Signal::Comp, event(run, "switching"), event(run, "switching") + 1e-5).mean.into()
    };
    readings(
        "chip=TPS61165&vin=5&leds=3s1p&vf=3.27&rset=0.57&inductor=A915_Y-100M",
        &[(
            "6",
            "scenario=startup",
            &[
                ("COMP rises", 1.7e-3, comp_rises),
                ("switching starts", 4.1e-3, |run| event(run, "switching")),
                ("current settles", 8.6e-3, |run| rises_to(run, 0.98, 0.0)),
                ("COMP at the first pulse", 0.54, first_comp),
                ("final COMP", 0.67, |run| run.outcome().measurements.v_comp),
            ],
        )],
    )
}

/// SLVS790E Figure 7, which does not state its inductor or its capacitors.
pub fn tps61165_open_led(parts: &str) -> Vec<Reading> {
    let last_peak = |run: &Run| {
        let stop = event(run, "latched-off");
        between(run, Signal::Inductor, stop - 5e-6, stop).max.into()
    };
    readings(
        "chip=TPS61165&vin=3.6&leds=8s1p&vf=3.31&rset=10&dcr=0.09&events=0.1m:open:all&stop=1m",
        &[(
            "7",
            parts,
            &[
                ("time to shutdown", 335e-6, |run| event(run, "latched-off") - event(run, "stimulus")),
                ("last output", 37.6, |run| run.outcome().measurements.v_out),
                ("peak before", 0.26, |run| between(run, Signal::Inductor, 0.0, 0.1e-3).max.into()),
                ("peak at the end", 0.55, last_peak),
            ],
        )],
    )
}
