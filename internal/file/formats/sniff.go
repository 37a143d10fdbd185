package formats

import (
	"bytes"
	"encoding/binary"
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/hewn3d/hewn/internal/input"
)

// sniffer judges a file by the start of its content.
type sniffer func(*input.File) confidence

// confidence is how surely a file's content is of a format.
type confidence int

const (
	noMatch confidence = iota
	// likely formats are tried when the format of the file's ending fails.
	likely
	// certain formats have their signature in the file, and win over its ending.
	certain
)

// when returns c if the condition holds.
func (c confidence) when(condition bool) confidence {
	if condition {
		return c
	}
	return noMatch
}

// candidates returns the formats to try on a file, best first.
func candidates(formats []*Format, file *input.File) []*Format {
	var ranks [4][]*Format
	for _, f := range formats {
		content := f.sniff(file)
		switch named := slices.Contains(f.Endings, file.Ending()); {
		case content == certain && named:
			return []*Format{f}
		case content == certain:
			ranks[0] = append(ranks[0], f)
		case named && content == likely:
			ranks[1] = append(ranks[1], f)
		case named:
			ranks[2] = append(ranks[2], f)
		case content == likely:
			ranks[3] = append(ranks[3], f)
		}
	}
	if len(ranks[0]) == 0 && len(ranks[1]) > 0 {
		return ranks[1]
	}
	return slices.Concat(ranks[:]...)
}

// failedDownload recognises what a failed download leaves in place of a model.
func failedDownload(file *input.File) error {
	head := bytes.TrimSpace(file.Head())
	start := strings.ToLower(string(head[:min(len(head), 40)]))
	switch {
	case strings.HasPrefix(start, "<!doctype html"), strings.HasPrefix(start, "<html"):
		return errors.New("this is a web page, not a model; download the file itself")
	case strings.HasPrefix(start, "version https://git-lfs"):
		return errors.New(`this is a Git LFS pointer, not the model; run "git lfs pull"`)
	}
	return nil
}

// byEndingOnly is the sniffer of a format whose content another row knows.
func byEndingOnly(*input.File) confidence { return noMatch }

// bySignature returns a sniffer that knows a file by its first bytes.
func bySignature(signature string) sniffer {
	return func(file *input.File) confidence { return certain.when(bytes.HasPrefix(file.Data, []byte(signature))) }
}

// byPattern returns a sniffer that looks for a regular expression in the start of a file's text.
func byPattern(found confidence, pattern string) sniffer {
	expression := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
	return func(file *input.File) confidence { return found.when(expression().Match(file.Head())) }
}

var sniffTextSTL = byPattern(certain, `(?i)^\s*solid\b(.*\s+)?(facet\s+normal|endsolid)\b`)

// sniffSTL knows a binary STL, which has no signature, by a size that agrees with its count.
func sniffSTL(file *input.File) confidence {
	if len(file.Data) >= 84 {
		count := int64(binary.LittleEndian.Uint32(file.Data[80:]))
		if spare := int64(len(file.Data)) - 84 - 50*count; spare == 0 || count > 0 && spare > 0 && spare < 512 {
			return max(likely, sniffTextSTL(file))
		}
	}
	return sniffTextSTL(file)
}

var sniffTextGLTF = byPattern(likely, `(?s)^\s*\{.*"(asset|accessors|bufferViews|extensionsUsed|meshes)"\s*:`)

func sniffGLTF(file *input.File) confidence {
	return max(bySignature("glTF")(file), sniffTextGLTF(file))
}

// sniffScene looks for one of a scene's own keys at the start of a line, or in quotes in JSON.
func sniffScene(file *input.File) confidence {
	head := append([]byte{'\n'}, bytes.TrimSpace(file.Head())...)
	for _, key := range []string{"objects", "define", "materials", "camera"} {
		inJSON := bytes.HasPrefix(head, []byte("\n{")) && key != "materials" && key != "camera" && bytes.Contains(head, []byte(`"`+key+`"`))
		if inJSON || bytes.Contains(head, []byte("\n"+key+":")) {
			return likely
		}
	}
	return noMatch
}

// sniffSCAD looks for a line that starts with a comment, an include, a definition, an assignment or a call.
var sniffSCAD = byPattern(likely, `(?m)^\s*(//|/\*|(include|use)\s*<|(module|function)\s+\w+\s*\(|\$?\w+\s*=.*;|[!%*]?\w+\s*\(.*[;{)]\s*$)`)

// sniffXYZ looks for two lines of three or more numbers, perhaps under a count or a line of titles.
var sniffXYZ = byPattern(likely, `^(\s|(#|//).*\n)*(\d+\s*\n|.*[ \t,;].*[ \t,;].*\n)?([ \t]*[-+.\d"][-+.\deE"]*([ \t,;]+[-+.\d"][-+.\deE"]*){2,}[ \t]*\n){2}`)
