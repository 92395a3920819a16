// Package modem is the eCall in-band modem of 3GPP TS 26.267: it carries a
// 140-byte Minimum Set of Data (MSD) over the voice path of a call.
//
// [IVS] is the vehicle's end and [PSAP] the answering point's. Each takes one
// 20 ms [Frame] of 8 kHz audio at a time, and gives back a frame to play and
// an [Event]. [Monitor] reads a recording of either direction. The package
// does no I/O and has no goroutines or clock: time is the count of frames. An
// end belongs to one goroutine at a time; [Tables] may be shared.
//
// The standard defines three tables only as arrays in the reference code of
// TS 26.268, so they are data here. [BenchTables] work between two ends of this
// package; a real PSAP needs the standard's, through [NewTables] or
// [ParseTables]. The package has not been run against the reference modem.
package modem
