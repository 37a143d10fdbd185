package gen

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/internal/simd"
)

// Func is a kernel while it is being written for one set of instructions.
type Func struct {
	// Lanes is the number of lanes in a vector: 4, 8 or 16.
	Lanes int

	kernel    Kernel
	set       simd.Set
	neon      bool
	constants *pool
	poolBase  Int // on arm64, the address of the constants

	code    []instruction
	classes []class // by register
	labels  int
	depth   int // of loops
	frame   int // bytes of stack
}

// register is a virtual register, or none if it is 0.
type register int

type class uint8

const (
	general class = iota
	vector
	opmask
)

// operand is part of an instruction. Its text is a format with a %s for each of its registers.
type operand struct {
	text          string
	registers     []register
	reads, writes bool
	// view is the letter under which a vector register is named, if not its usual one.
	view string
}

type instruction struct {
	op       string
	operands []operand
	// word, if not 0, is the NEON encoding without its registers: Rd is the last operand, Rn the one
	// before it, and Rm the one before that. Go's assembler has no names for most of these.
	word uint32
	// move marks a copy between registers, which is dropped if they turn out to be the same.
	move bool
	// label is set on a place to jump to, and target on a jump.
	label, target Label
	ends          bool // never goes on to the next instruction
	depth         int
}

func newFunc(k Kernel, set simd.Set, constants *pool) *Func {
	f := &Func{kernel: k, set: set, neon: set == simd.NEON, constants: constants, classes: []class{general}}
	f.Lanes = map[simd.Set]int{simd.AVX2: 8, simd.AVX512: 16, simd.NEON: 4}[set]
	if f.neon {
		f.poolBase = f.newInt()
		f.emit("MOVD", literal("$constants<>(SB)"), written(f.poolBase.register))
	}
	return f
}

func (f *Func) newRegister(c class) register {
	f.classes = append(f.classes, c)
	return register(len(f.classes) - 1)
}

func read(r register) operand     { return operand{text: "%s", registers: []register{r}, reads: true} }
func written(r register) operand  { return operand{text: "%s", registers: []register{r}, writes: true} }
func literal(text string) operand { return operand{text: text} }
func immediate(n int) operand     { return literal(fmt.Sprint("$", n)) }

func changed(r register) operand {
	return operand{text: "%s", registers: []register{r}, reads: true, writes: true}
}

func (o operand) as(view string) operand {
	o.view = view
	return o
}

func (o operand) suffixed(suffix string) operand {
	o.text += suffix
	return o
}

// emit appends an instruction, with its operands in Go's order.
func (f *Func) emit(op string, operands ...operand) *instruction {
	f.code = append(f.code, instruction{op: op, operands: operands, depth: f.depth})
	return &f.code[len(f.code)-1]
}

// pick returns the first on amd64 and the second on arm64.
func (f *Func) pick(amd64, arm64 string) string {
	if f.neon {
		return arm64
	}
	return amd64
}

// Mem is an address.
type Mem struct {
	base, index register
	scale       int
	offset      int
	// symbol, if not empty, is a format for the offset that takes the place of base.
	symbol string
}

// Mem returns the address that a pointer holds.
func (i Int) Mem() Mem { return Mem{base: i.register} }

// Plus returns the address some bytes further on.
func (m Mem) Plus(bytes int) Mem {
	m.offset += bytes
	return m
}

// Index returns the address of element i of an array at m, whose elements have 1, 2, 4 or 8 bytes.
func (m Mem) Index(i Int, size int) Mem {
	if i.register == 0 {
		return m.Plus(i.constant * size)
	}
	m.index, m.scale = i.register, size
	return m
}

// Resolve returns the same address in the form that is cheapest to use several times.
func (f *Func) Resolve(m Mem) Mem {
	if !f.neon || m.index == 0 {
		return m
	}
	return f.Advance(Int{register: m.base}, Int{register: m.index}, m.scale).Mem().Plus(m.offset)
}

func (f *Func) address(m Mem) operand {
	m = f.Resolve(m)
	switch {
	case m.symbol != "":
		return literal(fmt.Sprintf(m.symbol, m.offset))
	case m.index == 0:
		return operand{text: fmt.Sprint(m.offset, "(%s)"), registers: []register{m.base}, reads: true}
	}
	return operand{text: fmt.Sprint(m.offset, "(%s)(%s*", m.scale, ")"), registers: []register{m.base, m.index}, reads: true}
}

// Table returns the address of constant words. It can be indexed only by way of [Func.Address].
func (f *Func) Table(words ...uint32) Mem {
	if f.neon {
		return f.poolBase.Mem().Plus(f.constants.add(words))
	}
	return Mem{symbol: "constants<>+%d(SB)", offset: f.constants.add(words)}
}

// reserve returns room for a vector in the frame.
func (f *Func) reserve() Mem {
	m := Mem{symbol: "%d(SP)", offset: f.frame}
	if f.neon { // the link register comes first
		m = Mem{symbol: "%d(RSP)", offset: f.frame + 16}
	}
	f.frame += 4 * f.Lanes
	return m
}

// Record is a pointer to a Go struct.
type Record struct {
	Pointer Int
	kind    reflect.Type
	moved   int // bytes to add
}

// RecordOf returns the parameter of a name, which points to a T.
func RecordOf[T any](f *Func, name string) Record {
	return Record{Pointer: f.Param(name), kind: reflect.TypeFor[T]()}
}

// Offset returns that of a field, or of an element of it, in the struct.
func (r Record) Offset(name string, indices ...int) int {
	field, ok := r.kind.FieldByName(name)
	if !ok {
		panic("no field " + name)
	}
	offset, kind := int(field.Offset), field.Type
	for _, i := range indices {
		kind = kind.Elem()
		offset += i * int(kind.Size())
	}
	return offset
}

// Field returns the address of a field, or of an element of it.
func (r Record) Field(name string, indices ...int) Mem {
	return r.Pointer.Mem().Plus(r.moved + r.Offset(name, indices...))
}

// Part returns the record of a field that is a T.
func Part[T any](r Record, name string) Record {
	return Record{r.Pointer, reflect.TypeFor[T](), r.moved + r.Offset(name)}
}

// Moved returns the record moved on by n words, so that the field of an array of words is its element n.
func (r Record) Moved(n int) Record {
	r.moved += 4 * n
	return r
}

// Row is [Record.Moved] for a number that is not constant.
func (f *Func) Row(r Record, n Int) Record {
	r.Pointer = f.Advance(r.Pointer, n, 4)
	return r
}

// Param loads a parameter.
func (f *Func) Param(name string) Int {
	i := slices.Index(f.kernel.paramNames(), name)
	if i < 0 {
		panic("no parameter " + name)
	}
	return f.Load64(Mem{symbol: name + "+%d(FP)", offset: 8 * i})
}

// Return ends the kernel, with its result if it has one.
func (f *Func) Return(result ...Int) {
	for _, i := range result {
		f.Store64(Mem{symbol: "ret+%d(FP)", offset: 8 * len(f.kernel.Params)}, i)
	}
	if !f.neon {
		f.emit("VZEROUPPER")
	}
	f.emit("RET").ends = true
}

// Label is a place in a kernel.
type Label int

// NewLabel returns a label that is yet to be placed.
func (f *Func) NewLabel() Label {
	f.labels++
	return Label(f.labels)
}

// Place puts a label here.
func (f *Func) Place(l Label) { f.emit("").label = l }

func (l Label) String() string { return fmt.Sprint("L", int(l)) }

// Jump goes to a label.
func (f *Func) Jump(to Label) {
	jump := f.emit("JMP", literal(to.String()))
	jump.target, jump.ends = to, true
}

// JumpIf goes to a label if x stands in a relation to y.
func (f *Func) JumpIf(x Int, r Relation, y Int, to Label) {
	f.compareInts(x, y)
	f.emit(f.pick("J", "B")+f.condition(r), literal(to.String())).target = to
}

// If runs body if x stands in a relation to y.
func (f *Func) If(x Int, r Relation, y Int, body func()) {
	end := f.NewLabel()
	f.JumpIf(x, r^1, y, end)
	body()
	f.Place(end)
}

// Repeat runs body, which is given the label of its own start to jump back to.
func (f *Func) Repeat(body func(again Label)) {
	again := f.NewLabel()
	f.Place(again)
	f.depth++
	body(again)
	f.depth--
}

// Loop runs body for i = 0, step, ... while i < n.
func (f *Func) Loop(n Int, step int, body func(i Int)) {
	i := f.Var(N(0))
	f.If(i, Less, n, func() {
		f.Repeat(func(again Label) {
			body(i)
			f.Increase(i, N(step))
			f.JumpIf(i, Less, n, again)
		})
	})
}

// EachBit runs body with the position of each bit that is set, from the lowest.
func (f *Func) EachBit(bits Int, body func(position Int)) {
	rest := f.Var(bits)
	f.If(rest, NotEqual, N(0), func() {
		f.Repeat(func(again Label) {
			body(f.TrailingZeros(rest))
			f.Set(rest, f.Both(rest, f.Plus(rest, N(-1))))
			f.JumpIf(rest, NotEqual, N(0), again)
		})
	})
}

// write allocates registers and prints the function.
func (f *Func) write(w *strings.Builder) {
	colors := f.allocate()
	size := 8 * len(f.kernel.Params)
	if f.kernel.Returns {
		size += 8
	}
	flags := "NOSPLIT, "
	if f.frame > 256 {
		flags = ""
	}
	if f.neon && f.frame > 0 {
		f.frame += 16
	}
	fmt.Fprintf(w, "\nTEXT ·%s(SB), %s$%d-%d\n", f.kernel.symbol(f.set), flags, f.frame, size)
	for _, in := range f.code {
		texts, word := []string{}, in.word
		for i, o := range in.operands {
			text := o.text
			for _, r := range o.registers {
				text = strings.Replace(text, "%s", f.name(f.classes[r], colors[r], o.view), 1)
				if in.word != 0 {
					word |= uint32(colors[r]) << [...]int{0, 5, 16}[len(in.operands)-1-i]
				}
			}
			texts = append(texts, text)
		}
		line := strings.TrimSpace(in.op + " " + strings.Join(texts, ", "))
		switch {
		case in.label != 0:
			fmt.Fprintf(w, "%s:\n", in.label)
		case in.move && texts[0] == texts[1]:
		case in.word != 0:
			fmt.Fprintf(w, "\tWORD $%#08x // %s\n", word, line)
		default:
			fmt.Fprintf(w, "\t%s\n", line)
		}
	}
}

var amd64Registers = strings.Fields("AX CX DX BX SI DI R8 R9 R10 R11 R12 R13 R14")

// name returns that of a physical register.
func (f *Func) name(c class, color int, view string) string {
	switch {
	case c == opmask:
		return fmt.Sprint("K", color)
	case c == general && f.neon:
		return fmt.Sprint("R", color)
	case c == general:
		return amd64Registers[color]
	case view == "":
		view = map[int]string{4: "V", 8: "Y", 16: "Z"}[f.Lanes]
	}
	return fmt.Sprint(view, color)
}
