package metabolic

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

// StartsJSON reports whether head is the start of a JSON object, and not of a title in braces.
func StartsJSON(head []byte) bool {
	rest, ok := bytes.CutPrefix(skipBlanks(head), []byte("{"))
	rest = skipBlanks(rest)
	return ok && (len(rest) == 0 || rest[0] == '"' || rest[0] == '}')
}

// document walks through valid JSON, and knows its place for messages.
type document struct {
	file    string
	text    []byte
	decoder *json.Decoder
}

func readDocument(s *textfile.Scanner) (*document, error) {
	text, err := io.ReadAll(s.Text(maxMiB))
	if err != nil {
		return nil, &textfile.Error{File: s.Name(), Err: err}
	}
	d := &document{file: s.Name(), text: quoteNonFinite(text)}
	// A Decoder's syntax errors have no reliable offset.
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(d.text, new(ignored))); ok {
		return nil, d.at(syntax.Offset, fmt.Errorf("bad JSON: %w", syntax))
	}
	d.decoder = json.NewDecoder(bytes.NewReader(d.text))
	d.decoder.UseNumber()
	return d, nil
}

// ignored takes any value.
type ignored struct{}

func (*ignored) UnmarshalJSON([]byte) error { return nil }

// quoteNonFinite makes strings of the bare Infinity, -Infinity and NaN that Python writes.
func quoteNonFinite(text []byte) []byte {
	var quoted []byte
	copied, inString := 0, false
	for at := 0; at < len(text); at++ {
		switch c := text[at]; {
		case c == '"':
			inString = !inString
		case inString && c == '\\':
			at++
		case !inString && (c == 'I' || c == 'N' || c == '-'):
			for _, word := range [...]string{"Infinity", "-Infinity", "NaN"} {
				if bytes.HasPrefix(text[at:], []byte(word)) {
					quoted = fmt.Appendf(append(quoted, text[copied:at]...), "%q", word)
					copied = at + len(word)
					at = copied - 1
					break
				}
			}
		}
	}
	if quoted == nil {
		return text
	}
	return append(quoted, text[copied:]...)
}

func (d *document) offset() int64 { return d.decoder.InputOffset() }

func (d *document) lineAt(offset int64) int {
	return 1 + bytes.Count(d.text[:max(0, offset-1)], []byte("\n"))
}

// at returns cause with the line of offset and the text that ends there, since a model often has one line.
func (d *document) at(offset int64, cause error) error {
	const context = 80
	before := bytes.TrimSpace(d.text[max(0, offset-context):offset])
	before = before[bytes.LastIndexByte(before, '\n')+1:]
	return &textfile.Error{File: d.file, Line: d.lineAt(offset), Text: textfile.Excerpt(before), Err: cause}
}

func (d *document) skip() error { return d.decoder.Decode(new(ignored)) }

// within calls read until the list or object that must come next ends.
func (d *document) within(start json.Delim, kind string, read func() error) error {
	if token, err := d.decoder.Token(); err != nil || token != start {
		return errors.New("expected " + kind)
	}
	for d.decoder.More() {
		if err := read(); err != nil {
			return err
		}
	}
	_, err := d.decoder.Token()
	return err
}

// list calls read at each member of a list.
func (d *document) list(read func() error) error { return d.within('[', "a list", read) }

// object calls read at each key's value.
func (d *document) object(read func(key string) error) error {
	seen := map[string]bool{}
	return d.within('{', "an object", func() error {
		key, err := d.word()
		if err != nil {
			return err
		}
		if seen[key] {
			return fmt.Errorf("the key %s comes twice", quote(key))
		}
		seen[key] = true
		return read(key)
	})
}

// word reads a string or a number as it is written, or null as "".
func (d *document) word() (string, error) {
	token, err := d.decoder.Token()
	switch token := token.(type) {
	case string:
		return token, nil
	case json.Number:
		return string(token), nil
	case nil:
		return "", err
	}
	return "", errors.New("expected a string or a number")
}

// number reads a number, which may be in a string, and reports false for null.
func (d *document) number() (_ num.Number, given bool, _ error) {
	text, err := d.word()
	if err != nil || text == "" && d.text[d.offset()-1] != '"' {
		return num.Number{}, false, err
	}
	x, err := parseNumber(text)
	return x, true, err
}
