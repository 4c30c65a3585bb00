//! What a real driver has done, in the few figures that a dispatcher has.

use crate::scenario::Time;

/// Up to the time at which the truck comes free. Duty includes the driving.
#[derive(Clone, Copy, Default)]
pub struct HoursUsed {
    /// Since the last daily rest.
    pub driven_today: Time,
    pub on_duty_today: Time,
    /// Since Monday.
    pub driven_this_week: Time,
    pub on_duty_this_week: Time,
    pub driven_last_week: Time,
    /// None for the start of the week.
    pub weekly_rest_ended: Option<Time>,
}
