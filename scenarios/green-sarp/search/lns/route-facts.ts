// What a route knows of each stop, side by side in memory because the insertion scan reads them together.
/** The earliest and latest start of service. */
export const EARLIEST = 0;
export const LATEST = 1;
/** The distance to the next stop, and the load on the way there. */
export const LEG = 2;
export const LOAD = 3;
/** Minutes from the departure, without waiting. */
export const DRIVING = 4;
/** The latest departure that the windows up to here allow, and the earliest return that those from here allow. */
export const LATEST_DEPARTURE = 5;
export const EARLIEST_RETURN = 6;
/** Of the rides on the way to the next stop: their passengers, the minutes and stops they can spare, a minute's discount. */
export const RIDERS = 7;
export const SPARE_MINUTES = 8;
export const SPARE_STOPS = 9;
export const DISCOUNT_RATE = 10;
export const STRIDE = 11;
