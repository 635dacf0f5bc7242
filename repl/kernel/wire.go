package kernel

import (
	"bytes"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"
	"time"
)

// This file turns messages into frames and back: the "wire protocol" of Jupyter's messaging specification.

const (
	protocolVersion = "5.3"
	delimiter       = "<IDS|MSG>"
	signedParts     = 4 // header, parent header, metadata and content
)

// An object is the JSON content of a message.
type object = map[string]any

type header struct {
	ID       string `json:"msg_id"`
	Type     string `json:"msg_type"`
	Session  string `json:"session"`
	Username string `json:"username"`
	Date     string `json:"date"`
	Version  string `json:"version"`
}

type message struct {
	header
	route     [][]byte // leads back to the sender
	signature string
	rawHeader []byte // as it came, since answers must quote it
	parent    header
	content   json.RawMessage
}

// A codec signs and checks the messages of one connection. Without a key nothing is signed.
type codec struct {
	key     []byte
	session string
}

func (c codec) sign(parts [][]byte) []byte {
	if len(c.key) == 0 {
		return nil
	}
	mac := hmac.New(sha256.New, c.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

// encode makes the frames of a message that answers cause.
func (c codec) encode(route [][]byte, cause message, kind string, content object) ([][]byte, error) {
	own, headerErr := json.Marshal(header{
		ID: rand.Text(), Type: kind, Session: c.session, Username: "kernel",
		Date: time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"), Version: protocolVersion,
	})
	body, bodyErr := json.Marshal(content)
	parent := cause.rawHeader
	if parent == nil {
		parent = []byte("{}")
	}
	parts := [][]byte{own, parent, []byte("{}"), body}
	return slices.Concat(route, [][]byte{[]byte(delimiter), c.sign(parts)}, parts), errors.Join(headerErr, bodyErr)
}

func (c codec) decode(frames [][]byte) (message, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return bytes.Equal(frame, []byte(delimiter)) })
	if at < 0 || len(frames) < at+2+signedParts {
		return message{}, errors.New("some of its parts are missing")
	}
	signature, parts := frames[at+1], frames[at+2:][:signedParts]
	if len(c.key) > 0 && !hmac.Equal(signature, c.sign(parts)) {
		return message{}, errors.New("its signature is wrong")
	}
	m := message{route: frames[:at], signature: string(signature), rawHeader: parts[0], content: parts[3]}
	err := errors.Join(json.Unmarshal(parts[0], &m.header), json.Unmarshal(parts[1], &m.parent))
	return m, err
}
