//! EasyScale's timing limits, in seconds, under the datasheets' symbols. All chips share them.

/// t_es_delay: from enable until a low counts toward detection.
pub const DETECT_DELAY: f64 = 100e-6;
/// t_es_det: the low that selects EasyScale.
pub const DETECT_LOW: f64 = 260e-6;
/// t_es_win: from enable until that low must have lasted.
pub const DETECT_WINDOW: f64 = 1e-3;
/// t_start, t_EOS, t_H_LB and t_L_HB: no level is shorter.
pub const SHORTEST: f64 = 2e-6;
/// t_H_LB and t_L_HB: the shorter level of a bit.
pub const SHORT_MAX: f64 = 180e-6;
/// t_L_LB, t_H_HB and t_EOS: the longer level of a bit, and the end of stream.
pub const LONG_MAX: f64 = 360e-6;
/// The longer level of a bit over the shorter.
pub const RATIO: f64 = 2.0;
/// t_valACKN and t_ACKN: how long an acknowledging chip can hold the line low.
pub const ACKNOWLEDGE_MAX: f64 = 2e-6 + 512e-6;
