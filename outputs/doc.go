// Package outputs stores results and shows them. It works from tables alone,
// and knows nothing of how their rows were computed.
//
// [Save] writes one experiment's folder: Parquet tables, a manifest, a report
// and its figures. [Index] links all the folders from one page, and [Report]
// draws the pages again from what is stored. [Summary] and [Brief] are for a
// terminal. A [Digest] says whether tables are the same as on an earlier day.
package outputs
