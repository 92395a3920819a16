// Package ivs holds the rules of an emergency call for an in-vehicle system
// (EN 16062, EN 16072, 3GPP TS 22.101), as one deterministic state machine.
//
// [Machine.Handle] takes an [Event] and the time and returns [Action] values;
// [Machine.Deadline] says when to send a [Tick]. The package has no I/O,
// goroutines or clock, so an event log always replays to the same actions.
//
//	             manual            T1
//	Idle ───────────────► CancelWindow ───► WaitingForBearer ◄── gap ── RedialWait
//	 ▲ └───────────────── any other ───────►      │ Ready                   ▲
//	 │                                            ▼                         │
//	 │ call-back in T9 ─────────────────────► Connecting ───── failed ──────┤
//	 │                                            │ Connected               │
//	 │                       ┌── T5 ───── AwaitingRequest                   │
//	 │                       │                    │ MSDRequested            │
//	 │ clear-down, T2,       ├── T7 ───────── Sending ◄────────┐    dropped │
//	 │ or a release          │                    │ MSDReceived│    before  │
//	 │                       ├── T6 ──────── AwaitingAck       │    the ACK │
//	 │                       ▼                    │ Acknowledged            │
//	 └──────────────────── Talking ◄──────────────┘            │            │
//	                         └───────── MSDRequested ──────────┘ ───────────┘
package ivs
