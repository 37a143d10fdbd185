package threemf

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"

	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

type attribute struct{ name, value []byte }

// tags walks the elements of an XML part. After a failure it yields no more.
//
// Nearly all of a model is plain <vertex/> and <triangle/> tags, on which the standard decoder spends
// a dozen allocations each. It reads one byte at a time and holds none back after a tag, so those are
// taken from under it; anything less plain is left to it.
type tags struct {
	file    *input.File
	text    []byte
	source  *bytes.Reader
	decoder *xml.Decoder
	poller  input.Poller
	err     error

	// The current start tag. Names are without their prefixes.
	name       []byte
	attributes []attribute
	start      int

	open int // the number of elements that the decoder is within
}

func newTags(file *input.File) *tags {
	source := bytes.NewReader(file.Text())
	return &tags{file: file, text: file.Text(), source: source, decoder: newDecoder(source)}
}

func (t *tags) failf(format string, args ...any) {
	if t.err == nil {
		t.err = t.file.ErrorAt(t.start, format, args...)
	}
}

func (t *tags) offset() int { return len(t.text) - t.source.Len() }

// next moves to the next start tag, and reports whether there is one.
func (t *tags) next() bool {
	if err := t.poller.Err(t.file); err != nil {
		t.failf("%w", err)
	}
	if t.err == nil && t.open > 0 && t.plainTag() {
		return true
	}
	for t.err == nil {
		before := t.offset()
		token, err := t.decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.start = t.offset()
			t.failf("%w", malformed(err))
		}
		switch token := token.(type) {
		case xml.StartElement:
			t.start, t.name, t.attributes = max(0, before-1), []byte(token.Name.Local), t.attributes[:0]
			for _, a := range token.Attr {
				if a.Name.Space == "xmlns" {
					a.Name.Local = "xmlns:" + a.Name.Local
				}
				t.attributes = append(t.attributes, attribute{[]byte(a.Name.Local), []byte(a.Value)})
			}
			t.open++
			if t.open > t.file.Limits().Nesting {
				t.failf("%w", input.Exceeded("the depth of elements", "nesting", t.file.Limits().Nesting))
			}
			if bytes.HasSuffix(t.text[:t.offset()], []byte("/>")) {
				_, _ = t.decoder.Token() // the end that it makes up, which cannot fail
				t.open--
			}
			return t.err == nil
		case xml.EndElement:
			t.open--
		}
	}
	return false
}

// plainTag takes a tag of the form <name a="b"/> without prefixes or entities, if one comes next.
func (t *tags) plainTag() bool {
	text := t.text
	start := skipSpace(text, t.offset())
	if start == len(text) || text[start] != '<' {
		return false
	}
	i := skipName(text, start+1)
	t.name, t.attributes = text[start+1:i], t.attributes[:0]
	for len(t.name) > 0 {
		first := skipSpace(text, i)
		i = skipName(text, first)
		if i+1 >= len(text) {
			break
		}
		if i == first && text[i] == '/' && text[i+1] == '>' {
			t.start = start
			_, _ = t.source.Seek(int64(i+2), io.SeekStart) // within the text
			return true
		}
		if i == first || text[i] != '=' || text[i+1] != '"' {
			break
		}
		end := i + 2
		for end < len(text) && text[end] != '"' && text[end] != '&' && text[end] != '<' {
			end++
		}
		if end == len(text) || text[end] != '"' {
			break
		}
		t.attributes, i = append(t.attributes, attribute{text[first:i], text[i+2 : end]}), end+1
	}
	return false
}

func skipSpace(text []byte, i int) int {
	for i < len(text) && text[i] <= ' ' {
		i++
	}
	return i
}

func skipName(text []byte, i int) int {
	for i < len(text) && (text[i]|0x20-'a' < 26 || text[i]-'0' < 10 || text[i] == '_') {
		i++
	}
	return i
}

// get returns an attribute of the current tag, or nothing.
func (t *tags) get(name string) []byte {
	for _, a := range t.attributes {
		if string(a.name) == name {
			return bytes.TrimSpace(a.value)
		}
	}
	return nil
}

func (t *tags) float(name string) float64 {
	text := t.get(name)
	value, n := meshio.ParseFloat(text)
	if n == 0 || n != len(text) {
		t.failf("%s is %s, but must be a finite number", name, input.Quote(text))
	}
	return value
}

// absent stands for an index or identifier that is not given.
const absent = -1

// optional reads an index or identifier.
func (t *tags) optional(name string) int32 {
	if len(t.get(name)) == 0 {
		return absent
	}
	return t.index(name)
}

func (t *tags) index(name string) int32 {
	text := t.get(name)
	value, n := meshio.ParseInt(text)
	if n == 0 || n != len(text) || value < 0 || value >= 1<<31 {
		t.failf("%s is %s, but must be a whole number from 0 to 2147483647", name, input.Quote(text))
		return 0
	}
	return int32(value)
}
