package threemf

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path"
	"strings"

	"github.com/hewn3d/hewn/internal/input"
)

const (
	relationshipsPart = "_rels/.rels"
	usualModelPart    = "3D/3dmodel.model"
	modelRelationship = "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"
)

// archive is a ZIP file whose members are found by part name.
type archive struct {
	file    *input.File
	members map[string]*zip.File // by key
}

// key is the same for all spellings of a part's name: they ignore case, and may be percent-encoded.
func key(name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/")))
}

func openArchive(file *input.File) (*archive, error) {
	members, err := zip.NewReader(bytes.NewReader(file.Data), int64(len(file.Data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is extracted
		return nil, file.Errorf(0, 0, "a 3MF is a ZIP archive, but this is none, or it has been cut short")
	}
	a := &archive{file, map[string]*zip.File{}}
	for _, member := range members.File {
		a.members[key(member.Name)] = member
	}
	return a, nil
}

func (a *archive) has(name string) bool { return a.members[key(name)] != nil }

func (a *archive) part(name string) (*input.File, error) {
	member := a.members[key(name)]
	if member == nil {
		return nil, a.file.Errorf(0, 0, "the archive lacks its part %s", input.Quote(name))
	}
	data, err := a.file.Expand(member.Open, int64(min(member.CompressedSize64, uint64(len(a.file.Data)))))
	if err != nil {
		return nil, a.file.Part(member.Name, nil).Wrap(err)
	}
	return a.file.Part(member.Name, data), nil
}

// unmarshal reads a small XML part into a struct.
func (a *archive) unmarshal(name string, into any) error {
	part, err := a.part(name)
	if err != nil {
		return err
	}
	if err := newDecoder(bytes.NewReader(part.Text())).Decode(into); err != nil {
		return part.Wrap(malformed(err))
	}
	return nil
}

// rootName returns the name of the part that holds the build.
func (a *archive) rootName() (string, error) {
	var links struct {
		Relationship []struct {
			Target string `xml:",attr"`
			Type   string `xml:",attr"`
		}
	}
	if a.has(relationshipsPart) {
		if err := a.unmarshal(relationshipsPart, &links); err != nil {
			return "", err
		}
	}
	for _, link := range links.Relationship {
		if strings.EqualFold(link.Type, modelRelationship) && a.has(link.Target) {
			return link.Target, nil
		}
	}
	if !a.has(usualModelPart) {
		return "", a.file.Errorf(0, 0, "the archive holds no 3MF model; if it is a ZIP of other files, unpack it first")
	}
	return usualModelPart, nil
}

// newDecoder returns a decoder for text that is UTF-8 already, whatever it declares.
func newDecoder(r io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return decoder
}

func malformed(err error) error {
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return fmt.Errorf("the XML is malformed: %s", syntax.Msg)
	}
	return fmt.Errorf("the XML is malformed: %w", err)
}
