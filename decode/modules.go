package decode

import "time"

// Global parameters in bank 0 that change what is on the wire.
const (
	serialAddress   = 66
	canID           = 71
	canSecondary    = 83
	serialSecondary = 87
	suppressReply   = 255
)

const (
	maxModules = 4096 // CAN IDs over 255 whose state is kept
	// A restart takes about 5 s. With no times, it may swallow this many requests.
	restartTime     = int64(8 * time.Second)
	restartRequests = 16
)

// knowledge is what the traffic so far has shown.
type knowledge struct {
	asked, answered   [256]bool // by the low byte of a module's address
	askedAgain        [256]bool // one request may have been a chance match
	hosts             [256]bool
	opcodes           [256]bool
	noise             int // bytes of it lately
	requests, replies int // so far, up to a thousand
	anyAnswered       bool
	anyHost           bool
	near              [256]module
	far               map[int]*module
	overflow          module
}

// module is the state of one address.
type module struct {
	answers       bool // it has replied
	listens       bool // on CAN, its ID is proved to carry requests
	missed        bool // its last request went unanswered
	doubled       bool // it has replied twice to one request
	downloading   bool
	suppressed    bool
	readsAnswered bool // while replies are suppressed
	ascii         bool
	mute          bool // it does not echo ASCII lines
	secondary     bool // the address is a second one of the module at twin
	moving        bool // the module is between this address and twin
	twin          int
	second        int // its own secondary address, which other modules may share
	restarting    int // requests that may still go unanswered
	restartedAt   int64
}

func (k *knowledge) module(address int) *module {
	if uint(address) < 256 {
		return &k.near[address]
	}
	m := k.far[address]
	switch {
	case m != nil:
	case address == None || len(k.far) == maxModules:
		k.overflow = module{}
		m = &k.overflow
	default:
		if k.far == nil {
			k.far = map[int]*module{}
		}
		m = new(module)
		k.far[address] = m
	}
	return m
}

// setting returns the global parameter in bank 0 that q sets or reads, or None.
func setting(q *Frame) int {
	if !q.HasOperands || q.Stored || q.Motor != 0 || q.Opcode != SGP && q.Opcode != GGP {
		return None
	}
	return int(q.Type)
}

// NewAddress returns the address or CAN ID that the request gives the module
// on this bus, or None.
func (f *Frame) NewAddress() int {
	if number := setting(f); f.Opcode == SGP && f.Value >= 0 && (number == serialAddress && !f.Bus.CAN || number == canID && f.Bus.CAN) {
		return int(f.Value)
	}
	return None
}

func isRead(opcode Opcode) bool { return opcode == GAP || opcode == GGP || opcode == GIO }

// sent applies what a request does whether or not it is answered, and works
// out whether it must be.
func (b *bus) sent(q *Frame) {
	m := b.module(q.Address)
	b.askedAgain[byte(q.Address)] = b.asked[byte(q.Address)]
	b.asked[byte(q.Address)], b.requests = true, min(b.requests+1, 1000)
	if q.HasOpcode {
		b.opcodes[q.Opcode] = true
	}
	q.Stored = m.downloading && q.HasOpcode && q.Opcode < StopApplication
	if m.secondary || m.moving {
		q.alias, q.optional = m.twin, true
	}
	if m.suppressed && (!isRead(q.Opcode) || !m.readsAnswered) || q.IsProbe() {
		q.optional = true
	}
	if m.restarting > 0 {
		if !q.Time.Known() {
			m.restarting--
		} else if q.Time.Nanos-m.restartedAt > restartTime {
			m.restarting = 0
		}
		q.optional = q.optional || m.restarting > 0
	}
	m.ascii = q.Form == ASCII && q.HasOpcode
	switch {
	case !q.HasOpcode: // BIN
		q.optional = true
	case q.Restarts():
		q.optional = true
		m.downloading, m.suppressed, m.restarting, m.restartedAt = false, false, restartRequests, q.Time.Nanos
	case q.Opcode == EnterASCII:
		q.optional, m.ascii, m.mute = true, true, false
	case q.Opcode == StartDownload:
		m.downloading = true
	case q.Opcode == QuitDownload, q.Opcode == RunApplication, q.Opcode == ResetApplication:
		m.downloading = false
	case q.Opcode == SGP && setting(q) == suppressReply:
		// Whether reads are still answered depends on the model: see if they are.
		q.optional, m.suppressed, m.readsAnswered = true, q.Value != 0, false
	case q.NewAddress() != None:
		q.alias = q.NewAddress()
	}
}

// confirmed applies what only the reply to q shows.
func (b *bus) confirmed(q, r *Frame) {
	m := b.module(q.Address)
	m.missed, m.readsAnswered = false, m.readsAnswered || isRead(q.Opcode)
	if !q.Restarts() {
		m.restarting = 0
	}
	if r.Address == q.Address {
		m.answers = true
	}
	if m.moving { // the module has shown which of its two addresses is in force
		m.moving, b.module(m.twin).moving = false, false
	}
	if r.HasStatus && r.Status == Stored {
		q.Stored, r.Stored, m.downloading = q.Stored || r.Pairing == Joined, true, true
	}
	if r.Refused() {
		m.downloading = m.downloading && q.Opcode != StartDownload
		m.ascii = m.ascii && q.Opcode != EnterASCII
		m.suppressed = m.suppressed && (q.Opcode != SGP || setting(q) != suppressReply)
		return
	}
	b.applied(q, r.Result)
}

// applied notes a setting that the module took or reported.
func (b *bus) applied(q *Frame, result int32) {
	number, value := setting(q), int(result)
	if q.Opcode == SGP {
		value = int(q.Value)
	}
	switch {
	case number == None:
	case number == suppressReply && q.Opcode == GGP:
		b.module(q.Address).suppressed = value == 1
	case number == serialSecondary && !b.CAN, number == canSecondary && b.CAN:
		if second := b.module(value); value > 0 && value != q.Address {
			second.secondary, second.twin = true, q.Address
			b.module(q.Address).second = value
		}
	case q.NewAddress() != None && value != q.Address:
		// The change may take effect now or only at the next restart.
		old, fresh := b.module(q.Address), b.module(value)
		old.moving, old.twin, fresh.moving, fresh.twin = true, value, true, q.Address
	}
}
