package machine

// EventKind says what happened.
type EventKind uint8

// The kinds of event. Each names the fields of [Event] that it sets, beside Module.
const (
	SettingWritten   EventKind = iota // Setting, and Axis if it is an axis's
	SettingRead                       // the same
	FlagsRaised                       // the same, before the SettingRead of flags that report or warn of a fault
	SettingStored                     // the same: its EEPROM cell was written
	SettingLost                       // the same: a read shows that a restart undid it
	MoveBegan                         // Axis and Move
	StopOrdered                       // Axis, and Move if the order cut one short
	CameToRest                        // Axis and Move, which seems to have ended; a later read may show otherwise
	MoveEnded                         // Axis and Move, whose outcome is final, but for its Failure
	HomingEnded                       // the same, after the MoveEnded of a reference search
	Restarted                         // see Module.Restart
	RestartWithdrawn                  // what looked like the latest restart was none
	Settled                           // a late reply confirmed the request that it answers
	Undone                            // a late reply refused it, and its effects are taken back
	TrackLost                         // the module may have been told things that were not heard
	MayHaveMoved                      // the request may set an axis in motion, in a way that begins no Move
	BootloaderFound                   // the module turns out to be in its bootloader, with no order heard; see Module.Bootloader
	WorkIgnored                       // the request is one that the bootloader did not carry out
	UpdateBegan                       // see Module.Update

	EventKinds // how many kinds there are
)

// Event is something that a step did.
type Event struct {
	Kind    EventKind
	Module  *Module
	Axis    *Axis
	Setting *Setting
	Move    *Move
}
