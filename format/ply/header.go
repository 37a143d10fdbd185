package ply

import (
	"bytes"
	"strings"

	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// number is a type of value.
type number uint8

const (
	none number = iota
	int8Type
	uint8Type
	int16Type
	uint16Type
	int32Type
	uint32Type
	int64Type
	uint64Type
	float32Type
	float64Type
)

var numbers = map[string]number{
	"char": int8Type, "int8": int8Type, "uchar": uint8Type, "uint8": uint8Type,
	"short": int16Type, "int16": int16Type, "ushort": uint16Type, "uint16": uint16Type,
	"int": int32Type, "int32": int32Type, "uint": uint32Type, "uint32": uint32Type,
	"int64": int64Type, "uint64": uint64Type,
	"float": float32Type, "float32": float32Type, "double": float64Type, "float64": float64Type,
}

var sizes = [...]int{0, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8}

// role is what a property means. The scalar ones index a record.
type role uint8

const (
	ignored role = iota
	roleX
	roleY
	roleZ
	roleNX
	roleNY
	roleNZ
	roleU
	roleV
	roleRed
	roleGreen
	roleBlue
	roleAlpha
	roleSplatRed
	roleSplatGreen
	roleSplatBlue
	roleTexture
	roleIndices
	roleCornerUVs
	roleCount
)

var roles = map[string]role{
	"x": roleX, "y": roleY, "z": roleZ, "nx": roleNX, "ny": roleNY, "nz": roleNZ,
	"normal_x": roleNX, "normal_y": roleNY, "normal_z": roleNZ,
	"s": roleU, "u": roleU, "texture_u": roleU, "texture_s": roleU,
	"t": roleV, "v": roleV, "texture_v": roleV, "texture_t": roleV,
	"red": roleRed, "r": roleRed, "diffuse_red": roleRed,
	"green": roleGreen, "g": roleGreen, "diffuse_green": roleGreen,
	"blue": roleBlue, "b": roleBlue, "diffuse_blue": roleBlue, "alpha": roleAlpha, "diffuse_alpha": roleAlpha,
	"f_dc_0": roleSplatRed, "f_dc_1": roleSplatGreen, "f_dc_2": roleSplatBlue,
	"texnumber": roleTexture, "vertex_indices": roleIndices, "vertex_index": roleIndices, "texcoord": roleCornerUVs,
}

type property struct {
	role   role
	value  number
	length number // none, unless this is a list
}

type element struct {
	name       string
	count      int64
	properties []property
	unknown    []string          // the properties without a role, quoted
	types      [roleCount]number // none for a role that is missing
}

func (e *element) has(r role) bool { return e.types[r] != none }

type header struct {
	binary, bigEndian bool
	elements          []*element
	textures          []string
}

// binaryHeader splits a binary file into its decoded header and its body. Other files are text
// throughout, and give ok == false.
func binaryHeader(data []byte) (text, body []byte, ok bool) {
	const last = "end_header"
	for start := 0; start < len(data); {
		length := bytes.IndexAny(data[start:], "\r\n")
		if length < 0 {
			length = len(data) - start
		}
		end := start + length
		line := bytes.TrimSpace(data[start:end])
		if meshio.Is(line[:min(len(line), 6)], "format") {
			ok = bytes.Contains(bytes.ToLower(line), []byte("binary"))
			if !ok {
				break
			}
		}
		if meshio.Is(line, last) {
			// The body may start with a line feed, which belongs to the header only if its lines end so.
			if bytes.HasPrefix(data[end:], []byte("\r\n")) && bytes.IndexByte(data[:end], '\n') >= 0 {
				end++
			}
			return input.Decode(data[:start+length]), data[min(end+1, len(data)):], ok
		}
		start = end + 1
	}
	return nil, nil, false
}

func readHeader(s *meshio.Scanner) (h header) {
	word := func() string { return strings.ToLower(string(s.Word())) }
	s.Advance()
	if word() != "ply" {
		s.Expected(`"ply"`)
	}
	for s.EndLine(); s.Advance(); s.EndLine() {
		switch word() {
		case "end_header":
			s.EndLine()
			return h
		case "format":
			switch word() {
			case "ascii":
			case "binary_little_endian":
				h.binary = true
			case "binary_big_endian":
				h.binary, h.bigEndian = true, true
			default:
				s.Expected("ascii, binary_little_endian or binary_big_endian")
			}
		case "comment":
			if word() == "texturefile" {
				h.textures = append(h.textures, s.Rest())
			}
		case "element":
			e := &element{name: word(), count: s.Int()}
			if e.count < 0 {
				s.Expected("a count")
			}
			h.elements = append(h.elements, e)
		case "property":
			if len(h.elements) == 0 {
				s.Expected(`"element"`)
				break
			}
			h.elements[len(h.elements)-1].add(s, word)
		} // Other lines are obj_info, or an exporter's name without "comment" before it.
	}
	s.Expected(`"end_header"`)
	return h
}

// add reads the rest of a property's line.
func (e *element) add(s *meshio.Scanner, word func() string) {
	var p property
	name := word()
	if name == "list" {
		p.length = numbers[word()]
		if p.length == none {
			s.Expected("a type such as uchar")
		}
		name = word()
	}
	p.value = numbers[name]
	if p.value == none {
		s.Expected("a type such as float")
	}
	name = word()
	if r := roles[name]; (r >= roleIndices) == (p.length != none) && !e.has(r) {
		p.role, e.types[r] = r, p.value
	}
	if p.role == ignored {
		e.unknown = append(e.unknown, input.Quote(name))
	}
	e.properties = append(e.properties, p)
}
