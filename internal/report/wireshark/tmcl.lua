-- TMCL dissector for Wireshark, from tmclsniff (MIT licence). For Lua 5.2 to 5.4.
--
-- It does no framing. In a tmclsniff recording, each packet is one frame and
-- its second comment says what it is. In any other SocketCAN capture, a strict
-- heuristic picks out TMCL.

-- Filled in at the end of this file, from tmclsniff's catalog.
---@type table<integer, {name: string?, operands: string, symbols: string[], space: integer, motor: boolean}>
local commands
---@type table<integer, string>
local statuses
---@type {name: string, unit: string?, plain: string?, unsigned: boolean?, writable: boolean?, values: table<integer, string>?, bits: table<integer, string>?}[]
local parameters
---@alias Model {wide: boolean, velocity: integer?, position: integer?, slots: table<integer, integer>, chips: table<integer, string>?, indexes: integer?, isHost: boolean?}
---@type table<string, Model>
local models
---@alias RegisterField {[1]: string, [2]: integer, [3]: integer, signed: boolean?, values: table<integer, string>?} name, lowest bit and width
---@type table<string, table<integer, {name: string, unsigned: boolean?, fields: RegisterField[]?}>>
local chips
---@type table<string, string>
local versions
---@type table<string, string> of each finding's code
local severities
---@type string[] patterns for the reasons of the gaps that the user asked for
local cuts

--- Set in the part on findings, below.
---@alias Symptom {kind: string, text: string, severity: string?}
---@type fun(pinfo: table, tree: table, symptom: Symptom?)
local showFindings

---@alias Record table<string, string>
---@class Frame what one packet is; it is worked out once, on the first pass
---@field n integer
---@field time number
---@field kind string
---@field form string?
---@field model string?
---@field boards string?
---@field guess string?
---@field meaning string? what rests on earlier frames, in tmclsniff's words
---@field sampled string?
---@field name string? what the user calls the module
---@field axis string? and the axis
---@field unit string? the counts in one of the user's units, and that unit
---@field role string?
---@field scaled string? set if the frame carries a value whose unit is known
---@field address integer?
---@field opcode integer?
---@field type integer?
---@field motor integer?
---@field value integer?
---@field status integer?
---@field result integer?
---@field request Frame?
---@field reply Frame?
---@field late boolean it was worked out on the second pass, before the frames after it
---@alias Bus {waiting: Frame[], models: table<integer, string>, ids: table<integer, boolean>, replyIDs: table<integer, boolean>}

local ROR, ROL, MVP, SIO, SCO, GCO, READ_MEMORY, GET_VERSION, EVENT = 1, 2, 4, 14, 30, 31, 134, 136, 138
local WRONG_CHECKSUM, OK, DELAYED = 1, 100, 128
local WRITE_DRIVER, READ_DRIVER, RAM_DEBUG, LIMIT_EXCEEDED = 147, 149, 142, 9
local AXIS, GLOBAL, PORT, REGISTER = 1, 2, 3, 5

local tmcl = Proto("tmcl", "Trinamic Motion Control Language")

local f = {
	kind = ProtoField.string("tmcl.kind", "Kind"),
	encoding = ProtoField.string("tmcl.encoding", "Encoding"),
	address = ProtoField.uint32("tmcl.address", "Address", base.DEC),
	host = ProtoField.uint32("tmcl.host", "Host", base.DEC),
	module = ProtoField.string("tmcl.module", "Module"),
	opcode = ProtoField.uint8("tmcl.opcode", "Opcode", base.DEC),
	command = ProtoField.string("tmcl.command", "Command"),
	type = ProtoField.uint8("tmcl.type", "Type", base.DEC),
	motor = ProtoField.uint8("tmcl.motor", "Motor or bank", base.DEC),
	value = ProtoField.int64("tmcl.value", "Value", base.DEC),
	number = ProtoField.uint16("tmcl.number", "Parameter number", base.DEC),
	axis = ProtoField.uint8("tmcl.axis", "Axis", base.DEC),
	text = ProtoField.string("tmcl.text", "Request"),
	stored = ProtoField.bool("tmcl.stored", "Stored in a program"),
	parameter = ProtoField.string("tmcl.parameter", "Parameter"),
	register_field = ProtoField.string("tmcl.register_field", "Field"),
	guessed = ProtoField.bool("tmcl.guessed", "The name is a guess"),
	status = ProtoField.uint8("tmcl.status", "Status", base.DEC),
	result = ProtoField.int64("tmcl.result", "Result", base.DEC),
	unit = ProtoField.string("tmcl.unit", "Unit"),
	version = ProtoField.string("tmcl.version", "Version"),
	program = ProtoField.string("tmcl.program", "Stored instruction"),
	checksum = ProtoField.uint8("tmcl.checksum", "Checksum", base.DEC),
	answers = ProtoField.framenum("tmcl.answers", "Request in frame", base.NONE, frametype.REQUEST),
	answered_in = ProtoField.framenum("tmcl.answered_in", "Reply in frame", base.NONE, frametype.RESPONSE),
	latency_us = ProtoField.uint32("tmcl.latency_us", "Latency (us)", base.DEC),
	lost = ProtoField.uint32("tmcl.lost", "Lost", base.DEC),
	raw = ProtoField.bytes("tmcl.raw", "Bytes"),
	role = ProtoField.string("tmcl.role", "Role"),
	name = ProtoField.string("tmcl.name", "Name"),
	scaled = ProtoField.double("tmcl.scaled", "Scaled value"),
	scaled_unit = ProtoField.string("tmcl.scaled_unit", "Its unit"),
	findings = ProtoField.string("tmcl.findings", "Findings"),
	message = ProtoField.string("tmcl.message", "Message"),
	remedy = ProtoField.string("tmcl.remedy", "Remedy"),
}
tmcl.fields = f

local detail = ProtoExpert.new("tmcl.finding_detail", "More on a finding", expert.group.PROTOCOL, expert.severity.CHAT)
local registered = { detail }

--- An item's severity is fixed, so each filter name has an item for each of ours.
---@return table<string, table>
local function graded(name, summary, group)
	local items = {}
	for _, grade in ipairs({ { "error", "ERROR" }, { "note", "NOTE" }, { "warning", "WARN" } }) do
		items[grade[1]] = ProtoExpert.new(name, summary, group, expert.severity[grade[2]])
		table.insert(registered, items[grade[1]])
	end
	return items
end

local experts = {
	checksum = graded("tmcl.bad_checksum", "Bad checksum", expert.group.CHECKSUM),
	refused = graded("tmcl.refused", "The module refused the command", expert.group.RESPONSE_CODE),
	silent = graded("tmcl.no_reply", "No reply", expert.group.SEQUENCE),
	gap = graded("tmcl.capture_gap", "The capture lacks data here", expert.group.SEQUENCE),
	finding = graded("tmcl.finding", "A finding of tmclsniff", expert.group.PROTOCOL),
}
tmcl.experts = registered

--- Some fields exist only in some versions of Wireshark.
---@param name string
---@return function
local function extractor(name)
	local ok, field = pcall(Field.new, name)
	return ok and field or function() end
end

local frameLength, comments, interface = extractor("frame.len"), extractor("frame.comment"), extractor("frame.interface_id")
local interfaceName = extractor("frame.interface_name")
local canID, canFD = extractor("can.id"), extractor("canfd.flags.brs")

---@type table<integer, Frame|false>
local frames
---@type table<integer, Bus>
local buses
--- The CAN data that a first pass saw. `tshark -2` shows it no fields, so this is all it can keep.
---@type table<integer, string>
local glimpsed
---@type table<integer, table|false> of each packet
local findings
---@type table<string, Thread>
local threads

function tmcl.init()
	frames, buses, glimpsed, findings, threads = {}, {}, {}, {}, {}
end

---@return Record?
local function record()
	for _, comment in ipairs({ comments() }) do
		local text = tostring(comment.value):match("^tmclsniff/1 (.*)")
		if text then
			local keys = {}
			for key, value in text:gmatch("(%w+)=(%S*)") do
				keys[key] = value:gsub("%+", " "):gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end)
			end
			return keys
		end
	end
end

---@return Bus
local function currentBus()
	local field = interface()
	local id = field and field.value or 0
	buses[id] = buses[id] or { waiting = {}, models = {}, ids = {}, replyIDs = {} }
	return buses[id]
end

--- Reads the seven bytes that requests and replies share with CAN.
---@param p string
---@return integer, integer, integer, integer
local function split(p)
	local a, b, c, v1, v2, v3, v4 = p:byte(1, 7)
	return a, b, c, (((v1 < 128 and v1 or v1 - 256) * 256 + v2) * 256 + v3) * 256 + v4
end

---@param bytes string
---@return integer
local function checksum(bytes)
	local sum = 0
	for i = 1, 8 do
		sum = sum + bytes:byte(i)
	end
	return sum % 256
end

--- Returns the newest waiting request that a reply fits.
---@param bus Bus
---@param address integer?
---@param opcode integer?
---@return Frame?
local function waitingFor(bus, address, opcode)
	for i = #bus.waiting, 1, -1 do
		local q = bus.waiting[i]
		if not q.reply and (not address or q.address % 256 == address % 256) and (not opcode or q.opcode == opcode) then
			return q
		end
	end
end

--- Tells whether seven bytes look like a request in every field.
---@param p string
---@return boolean
local function plausible(p)
	local opcode, kind, motor, value = split(p)
	local c = commands[opcode]
	local function uses(letter) return c.operands:find(letter) ~= nil end
	return c.name ~= nil
		and (kind == 0 or uses("t") and (#c.symbols == 0 or kind < #c.symbols))
		and (motor == 0 or uses("m") and (motor < 8 or c.space == AXIS and motor % 16 == 0 and motor < 48))
		and (value == 0 or uses("v") and math.abs(value) < 0x1000000)
end

--- Says what a CAN frame with no record is. A request on a high ID is only a
--- suspect until it is answered.
---@param bus Bus
---@param id integer
---@param p string
---@return Record?
local function classify(bus, id, p)
	if canFD() or #p < 7 or #p > 8 then
		return nil
	end
	local address, status, opcode = split(p)
	local q = statuses[status] and waitingFor(bus, address, status ~= WRONG_CHECKSUM and opcode or nil)
	if p:match("^[%u%d]%d%d%d?[VB]%d[%d.]+$") and waitingFor(bus, nil, GET_VERSION) then
		return { kind = "reply", form = "version" }
	elseif q and (q.address ~= id or bus.replyIDs[id]) and (status >= OK or not bus.ids[id]) or bus.replyIDs[id] and bus.ids[address] and statuses[status] then
		return { kind = status == DELAYED and opcode == EVENT and "event" or "reply" }
	elseif bus.replyIDs[id] and not bus.ids[id] then
		return waitingFor(bus, nil, READ_MEMORY) and { kind = "reply", form = "program" } or nil
	elseif bus.ids[id] or plausible(p) then
		return { kind = (bus.ids[id] or id > 0 and id <= 255) and "request" or "suspect" }
	end
end

---@param frame Frame
---@param bytes string
---@param first integer the CAN ID or the first byte
---@param p string the bytes after it
local function readRequest(frame, bytes, first, p)
	if frame.twin then
		local binary = frame.twin:gsub("%x%x", function(hex) return string.char(tonumber(hex, 16)) end)
		first, p = binary:byte(1), binary:sub(2)
	elseif frame.form == "ascii" then
		frame.address, frame.leaves = bytes:byte(1) % 32, true
		return
	end
	frame.address = first
	frame.opcode, frame.type, frame.motor, frame.value = split(p)
end

---@param frame Frame
---@param bus Bus
---@param bytes string
---@param first integer
---@param p string
local function readReply(frame, bus, bytes, first, p)
	frame.host = first
	if frame.form == "ascii" then
		local status, result = bytes:match("^.. +(%d+) +([-+]?%d+)")
		frame.host, frame.address, frame.status, frame.result = first % 32, bytes:byte(2) % 32, tonumber(status or ""), tonumber(result or "")
	elseif frame.form == "version" or frame.form == "program" then
		frame.opcode = frame.form == "version" and GET_VERSION or READ_MEMORY
	else
		frame.address, frame.status, frame.opcode, frame.result = split(p)
		if frame.form == "position" then
			frame.status, frame.opcode = nil, nil
		elseif frame.status == WRONG_CHECKSUM then
			frame.opcode = nil
		elseif frame.opcode == EVENT and bus.ids[first] and not bus.replyIDs[first] and not frame.can then
			frame.host, frame.address = frame.address, frame.host -- as the newer manuals print it
		elseif frame.opcode == 150 and frame.status ~= OK and frame.status ~= 2 then
			frame.status = nil -- an evaluation board's own error code
		end
	end
end

--- Links a reply to its request: the one that the record names, if that is
--- still where it was, or else the newest that fits.
---@param frame Frame
---@param bus Bus
---@param p string
local function pair(frame, bus, p)
	local q = frame.back and frames[frame.n - tonumber(frame.back)]
	if q and q.kind == "damaged" then
		frame.request = q
		return
	end
	if not q or q.kind ~= "request" or frame.opcode and q.opcode ~= frame.opcode then
		q = frame.kind == "reply" and (frame.back or not frame.clock) and waitingFor(bus, frame.address, frame.opcode)
	end
	if not q then
		return
	end
	frame.request, q.reply, q.kind = q, q.reply or frame, "request"
	frame.opcode, frame.type, frame.motor, frame.value, frame.leaves = q.opcode, q.type, q.motor, q.value, q.leaves
	frame.name, frame.axis, frame.role = frame.name or q.name, frame.axis or q.axis, frame.role or q.role
	if not frame.address or frame.can and frame.address == q.address % 256 then
		frame.address = q.address
	end
	bus.ids[q.address], bus.replyIDs[frame.host] = true, true
	if frame.form == "version" then
		bus.models[q.address] = versions[p:match("^(....?)[VB]") or ""]
	elseif q.opcode == GET_VERSION and q.type == 1 and frame.status == OK then
		bus.models[q.address] = versions["#" .. p:byte(4) * 256 + p:byte(5)]
	end
end

--- Works out a packet on the first pass. It returns false if it is not TMCL.
---@param bytes string
---@param pinfo table
---@param id integer? the CAN ID
---@return Frame|false
local function analyse(bytes, pinfo, id)
	local bus = currentBus()
	local first, p = id or bytes:byte(1), id and bytes or bytes:sub(2)
	local frame = record() or id and classify(bus, id, bytes)
	if not frame and not id then -- saved as pcap, which loses the records
		local intact = #bytes == 9 and checksum(bytes) == bytes:byte(9)
		local isReply = intact and statuses[p:byte(2)] and (p:byte(2) >= OK and not plausible(p) or waitingFor(bus, p:byte(1), p:byte(3)))
		frame = { kind = isReply and "reply" or intact and "request" or "noise" }
	end
	if not frame or frame.kind == "foreign" or frame.kind == "error" then
		return false
	end
	frame.n, frame.time, frame.can, frame.late = pinfo.number, pinfo.rel_ts, id ~= nil, pinfo.visited
	if #p < (frame.form == "ascii" and 3 or 7) then
		return frame
	elseif frame.kind == "reply" or frame.kind == "event" then
		readReply(frame, bus, bytes, first, p)
		pair(frame, bus, p)
	elseif frame.kind == "request" or frame.kind == "suspect" or frame.kind == "echo" then
		readRequest(frame, bytes, first, p)
		if frame.kind ~= "echo" then
			table.insert(bus.waiting, frame)
		end
		if #bus.waiting > 32 then
			table.remove(bus.waiting, 1)
		end
	end
	if not frame.clock then
		frame.model = bus.models[frame.address or -1]
	end
	return frame
end

--- Returns a request as the manuals write it.
---@param opcode integer
---@param kind integer
---@param motor integer
---@param value integer
---@return string
local function mnemonic(opcode, kind, motor, value)
	local c, words = commands[opcode], {}
	local operands = { t = c.symbols[kind + 1] or kind, m = motor, v = string.format("%.0f", value) }
	for letter in c.operands:gmatch(".") do
		table.insert(words, operands[letter])
	end
	return (c.name or "OP" .. opcode) .. (#words > 0 and " " or "") .. table.concat(words, ", ")
end

--- Returns the model with a name, which may be that of a host and its boards, joined by +.
---@param name string
---@return Model?
local function modelCalled(name)
	local host, board = name:match("^(.+)%+([^+]+)$")
	if models[name] or not host or not modelCalled(host) or not models[board] then
		return models[name]
	end
	local first, second = models[host], models[board]
	if first.chips[1] and second.chips[0] then -- the controller answers before the driver
		first, second = second, first
	end
	local both = { slots = {}, chips = {}, indexes = first.indexes, isHost = true }
	both.velocity, both.position = first.velocity or second.velocity, first.position or second.position
	for _, part in ipairs({ second, first }) do
		for _, key in ipairs({ "slots", "chips" }) do
			for at, entry in pairs(part[key]) do
				both[key][at] = entry
			end
		end
	end
	models[name] = both
	return both
end

--- Returns a register's address, and the register if it is known.
---@param frame Frame
---@param model Model?
---@return integer, table?
local function resolveRegister(frame, model)
	local indexes = model and model.indexes or 16 -- the rest of the motor byte belongs to the address
	local motor = frame.motor == 255 and 0 or frame.motor
	local address, bank = frame.type + 256 * math.floor(motor / indexes), motor % indexes
	if frame.opcode == WRITE_DRIVER or frame.opcode == READ_DRIVER then
		bank = 1
	elseif model and model.isHost then
		bank = 0
	end
	local chip = model and model.chips and chips[model.chips[bank] or ""]
	return address, chip and chip[address]
end

--- Returns the parameter's number, the axis, the parameter, and what describes the value.
---@param frame Frame
---@return integer?, integer?, table?, table?
local function resolve(frame)
	local c = commands[frame.opcode]
	local model = modelCalled((frame.guess or frame.model or "") .. (frame.boards and "+" .. frame.boards or ""))
	if c.space == REGISTER then
		local address, register = resolveRegister(frame, model)
		return address, nil, register, register
	elseif frame.sampled then
		return nil, nil, { name = frame.sampled }
	end
	local number, axis = c.space > 0 and frame.type or nil, c.motor and frame.motor or nil
	if (frame.opcode == MVP or frame.opcode == 46) and frame.type == 2 and frame.motor >= 64
		or (frame.opcode == SCO or frame.opcode == GCO) and frame.motor == 255 or frame.opcode == 27 and frame.type == 0 then
		axis = nil -- a mask of motors, or none
	end
	if not model then
		return number, axis
	elseif not number then
		local isRotation, isPlace = frame.opcode == ROR or frame.opcode == ROL, frame.opcode == MVP and frame.type < 2 or frame.opcode == SCO or frame.opcode == GCO
		return nil, axis, nil, parameters[isRotation and model.velocity or isPlace and model.position or 0]
	elseif model.wide and c.space == AXIS and axis then
		number, axis = number + 256 * math.floor(axis / 16), axis % 16
	end
	local bank = (c.space == GLOBAL or c.space == PORT) and frame.motor or 0
	local parameter = parameters[model.slots[(c.space * 256 + bank) * 4096 + number] or 0]
	if frame.opcode == SIO and bank == 0 and parameter and not parameter.writable then
		return number, axis -- that sets an option, and not the input
	end
	return number, axis, parameter, not frame.guess and parameter or nil
end

--- Returns a field's number, and its name for that or else the number again.
---@param field RegisterField
---@param register integer
---@return number, string
local function fieldOf(field, register)
	local size = 2 ^ field[3]
	local value = math.floor(register % 2 ^ 32 / 2 ^ field[2]) % size
	if field.signed and value >= size / 2 then
		value = value - size
	end
	return value, field.values and field.values[value] or string.format("%.0f", value)
end

--- Lists a register's fields, but for the flags that are clear.
---@param fields RegisterField[]
---@param register integer
---@return string
local function describeFields(fields, register)
	local words = {}
	for _, field in ipairs(fields) do
		local value, label = fieldOf(field, register)
		local isFlag = field[3] == 1
		if #fields == 1 and not isFlag then
			return label
		elseif value ~= 0 or not isFlag then
			table.insert(words, field[1] .. ((field.values or not isFlag) and " " .. label or ""))
		end
	end
	return #words > 0 and table.concat(words, ", ") or "none"
end

--- Returns a value in the user's unit, or else in the plain one, and that unit.
---@param frame Frame
---@param quantity table?
---@param value integer
---@return number, string?
local function scale(frame, quantity, value)
	local counts, own = (frame.unit or ""):match("^(%S+) (.+)")
	if (tonumber(counts or "") or 0) > 0 then
		return value / tonumber(counts), own
	end
	local plain = quantity and quantity.plain
	local factor = plain and quantity.unit:match("^([%d.]+) ")
	if not tonumber(factor or "") then
		return value, plain
	end
	-- 241 / 10 is the number that a filter means by 24.1, and 241 * 0.1 is not.
	return value * tonumber((factor:gsub("%.", ""))) / 10 ^ #(factor:match("%.(%d*)") or ""), plain
end

--- Keeps a user's text on one line.
---@param text string
---@return string
local function oneLine(text)
	return (text:gsub("[\0-\31\127]", " "))
end

---@param frame Frame
---@param quantity table?
---@param value integer
---@return string
local function describe(frame, quantity, value)
	quantity = quantity or {}
	if frame.unit then
		local scaled, unit = scale(frame, quantity, value)
		local places = math.ceil(math.log(math.max(1, tonumber(frame.unit:match("^%S*")) or 1), 10)) -- that tell counts apart
		return string.format("%.12g", tonumber(string.format("%." .. math.min(places, 9) .. "f", scaled))) .. " " .. oneLine(unit or "")
	elseif quantity.fields then
		return describeFields(quantity.fields, value)
	elseif quantity.values and quantity.values[value] then
		return quantity.values[value]
	elseif quantity.bits then
		local names = {}
		for bit = 0, 31 do
			if math.floor(value % 2 ^ 32 / 2 ^ bit) % 2 == 1 then
				table.insert(names, quantity.bits[bit] or "bit " .. bit)
			end
		end
		return #names > 0 and table.concat(names, ", ") or "none"
	end
	local scaled, unit = scale(frame, quantity, value)
	return string.format("%.12g", scaled) .. (unit and " " .. unit or "")
end

---@param bytes string
---@return string
local function printable(bytes)
	return (bytes:gsub("[^ -~]", function(c) return string.format("\\x%02X", c:byte()) end))
end

--- Tells whether a status only says that RAMDebug has no more to read.
---@param frame Frame
---@return boolean
local function meansNoMore(frame)
	local reads = frame.type and (frame.type >= 9 and frame.type <= 12 or frame.type == 22)
	return frame.status == LIMIT_EXCEEDED and frame.opcode == RAM_DEBUG and reads or false
end

--- Adds the fields of an intact frame, and returns the text for the Info column.
---@param frame Frame
---@param tvb table
---@param tree table
---@return string, Symptom?
local function show(frame, tvb, tree)
	local isReply, skip = frame.host ~= nil, frame.can and 0 or 1
	--- Adds a field on bytes of the CAN layout; with no offset, or off the frame, it is derived.
	local function add(field, value, offset, length)
		if value == nil then
			return nil
		elseif offset and frame.form == "ascii" then
			return tree:add(field, tvb(), value)
		elseif offset and offset + skip >= 0 then
			return tree:add(field, tvb(offset + skip, length or 1), value)
		end
		local item = tree:add(field, tvb(0, 0), value)
		item:set_generated()
		return item
	end
	local function own(offset) return not isReply and offset or nil end
	local ordinary = isReply and frame.form ~= "version" and frame.form ~= "program"
	local number, axis, parameter, quantity
	if frame.type then
		number, axis, parameter, quantity = resolve(frame)
	end
	local function widen(value) return value and quantity == parameter and parameter and parameter.unsigned and value % 2 ^ 32 or value end
	local value, result, name = widen(frame.value), widen(frame.result), frame.opcode and commands[frame.opcode].name
	local text = frame.type and mnemonic(frame.opcode, frame.type, frame.motor, value) or frame.leaves and "BIN"
	local opcodeAt = own(0) or ordinary and frame.status ~= WRONG_CHECKSUM and 2 or nil

	add(f.host, frame.host, -1)
	add(f.address, frame.address, own(-1) or ordinary and 0 or nil)
	add(f.module, frame.model)
	local status = add(f.status, frame.status, 1)
	add(f.opcode, frame.opcode, opcodeAt)
	add(f.command, name or frame.leaves and "BIN" or nil, opcodeAt)
	add(f.type, frame.type, own(1))
	add(f.number, number, own(1))
	add(f.parameter, parameter and parameter.name, own(1))
	add(f.guessed, parameter and frame.guess ~= nil)
	add(f.motor, frame.motor, own(2))
	add(f.axis, axis, own(2))
	add(f.value, value and Int64.new(value), own(3), 4)
	add(f.result, result and Int64.new(result), 3, 4)
	add(f.unit, quantity and quantity.unit)
	add(f.text, text or nil, own(0), 7)
	add(f.stored, frame.type and frame.stored ~= nil)
	if not frame.can and frame.form ~= "ascii" and frame.form ~= "version" then
		add(f.checksum, tvb(8, 1):uint(), 7)
	end

	local sets = frame.type and commands[frame.opcode].operands:find("v")
	add(f.role, frame.role)
	add(f.name, frame.axis or frame.name)
	local carried = frame.scaled and (sets and value or result)
	if carried then
		local scaled, unit = scale(frame, quantity, carried)
		add(f.scaled, scaled)
		add(f.scaled_unit, unit)
	end

	local axisName = frame.axis and ": " .. oneLine(frame.axis) or ""
	local info = (text or name or "") .. axisName .. (parameter and ": " .. parameter.name .. (frame.guess and "?" or "") or "")
	local content = sets and not isReply and value or not sets and frame.status == OK and result
	for _, field in ipairs(content and quantity and quantity.fields or {}) do
		local _, label = fieldOf(field, content)
		add(f.register_field, field[1] .. "=" .. label, 3, 4)
	end
	if frame.meaning then
		info = (text or "") .. ": " .. printable(frame.meaning)
	elseif frame.form == "version" or frame.form == "program" then
		local p = tvb:raw(skip, tvb:len() - skip)
		local said = frame.form == "version" and printable(p) or mnemonic(split(p))
		add(f[frame.form], said, 0, frame.form == "version" and #p or 7)
		info = info .. " = " .. said
	elseif frame.kind == "event" then
		info = "position reached, " .. (result == 0 and "motor 0" or "motor mask " .. result) -- old modules send a number
	elseif sets and (parameter or frame.unit or quantity and quantity.unit) then
		local way = frame.axis and frame.opcode == MVP and (frame.type == 0 and " to " or " by ")
		info = info .. (parameter and " = " or way or ": ") .. describe(frame, quantity, value)
	elseif not sets and result and (frame.status or OK) >= OK then
		-- "X = 0" would read as the axis's position.
		local equals = frame.axis and not parameter and ", result " or " = "
		info = info .. equals .. describe(frame, quantity, result)
	end
	local symptom
	if status and frame.kind ~= "event" then
		local said = statuses[frame.status] or "status " .. frame.status
		status:append_text(" (" .. said .. ")")
		info = info .. " [" .. said .. "]"
		if frame.status < OK and not meansNoMore(frame) then
			symptom = { kind = frame.status == WRONG_CHECKSUM and "checksum" or "refused", text = "The module answered: " .. said }
		end
	end
	if frame.request then
		local nanos = math.floor((frame.time - frame.request.time) * 1e9 + 0.5)
		add(f.answers, frame.request.n)
		add(f.latency_us, nanos > 0 and math.min(math.max(1, math.floor((nanos + 500) / 1000)), 0xffffffff) or nil)
	end
	add(f.answered_in, frame.reply and frame.reply.n)
	return info, symptom
end

--- Shows a frame that is not intact, and returns the text for the Info column.
---@param frame Frame
---@param tvb table
---@param tree table
---@return string, Symptom?
local function showOther(frame, tvb, tree)
	if frame.kind == "gap" then
		if tonumber(frame.lost or "") then
			tree:add(f.lost, math.min(tonumber(frame.lost), 0xffffffff)):set_generated()
		end
		local reason = printable(frame.reason or "")
		for _, pattern in ipairs(cuts) do
			if reason:match(pattern) then
				return reason, { kind = "gap", text = "Traffic was left out here on purpose", severity = "note" }
			end
		end
		return reason, { kind = "gap", text = "The capture lacks data here" }
	end
	local info = tvb:len() .. " bytes"
	if frame.kind == "damaged" and frame.form ~= "ascii" then
		if tvb:len() == 9 then
			info = string.format("checksum %02X, should be %02X", tvb(8, 1):uint(), checksum(tvb:raw(0, 9)))
		end
		return info, { kind = "checksum", text = "Bad checksum: " .. info }
	end
	return info
end

--- Tells, on a second pass, whether a request with no record went unanswered.
---@param frame Frame
---@return boolean
local function isUnanswered(frame)
	for n = frame.n + 1, frame.late and frame.n + 64 or 0 do
		local address, status, opcode = (glimpsed[n] or ""):byte(1, 3)
		if address == frame.address % 256 and (opcode == frame.opcode or status == WRONG_CHECKSUM) or glimpsed[n] and (frame.opcode == GET_VERSION or frame.opcode == READ_MEMORY) then
			return false
		end
	end
	return not frame.reply and (frame.can or not frame.late)
end

---@param tvb table
---@param pinfo table
---@param root table
---@param id integer?
---@return boolean
local function dissect(tvb, pinfo, root, id)
	if frames[pinfo.number] == nil and frameLength() then
		frames[pinfo.number] = analyse(tvb:len() > 0 and tvb:raw(0, tvb:len()) or "", pinfo, id)
	end
	local frame = frames[pinfo.number]
	if not frame or frame.kind == "suspect" then
		return false
	end
	local tree = tvb:len() > 0 and root:add(tmcl, tvb()) or root:add(tmcl)
	tree:add(f.kind, frame.kind):set_generated()
	local intact = frame.address or frame.host
	if intact or frame.kind == "damaged" then
		tree:add(f.encoding, frame.form == "ascii" and "ascii" or "binary"):set_generated()
	end
	local info, symptom = (intact and show or showOther)(frame, tvb, tree)
	if tvb:len() > 0 then
		tree:add(f.raw, tvb())
	end
	if frame.unanswered or not frame.clock and frame.kind == "request" and pinfo.visited and isUnanswered(frame) then
		symptom = { kind = "silent", text = "No reply" }
		info = info .. " [no reply]"
	end
	showFindings(pinfo, tree, symptom)
	if intact then
		local label = frame.name or frame.model
		local module = (frame.address or "?") .. (label and " " .. oneLine(label) or "")
		pinfo.cols.src:set(frame.host and module or "host")
		pinfo.cols.dst:set(frame.host and "host" or module)
	end
	pinfo.cols.protocol:set("TMCL")
	pinfo.cols.info:set(frame.kind .. " " .. info)
	tree:append_text(", " .. info)
	return true
end

function tmcl.dissector(tvb, pinfo, root)
	return dissect(tvb, pinfo, root) and tvb:len() or 0
end

tmcl:register_heuristic("can", function(tvb, pinfo, root)
	local id = canID()
	if not id and tvb:len() >= 7 and tvb:len() <= 8 then
		glimpsed[pinfo.number] = tvb:raw(0, 3)
	end
	return id ~= nil and dissect(tvb, pinfo, root, id.value)
end)
