package dev.risky.process;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.function.Predicate;

/** Collects one output stream as text, without ever blocking. Bytes that are no text become U+FFFD. */
final class Capture implements Closeable {
    private static final int CHUNK = 64 << 10;

    private final InputStream pipe;
    private final CharsetDecoder decoder;

    private final ByteBuffer bytes = ByteBuffer.allocate(CHUNK);
    private final CharBuffer chars;
    private final StringBuilder text = new StringBuilder();
    private int lineStart;
    private int searched;

    Capture(InputStream pipe, Charset charset) {
        this.pipe = pipe;
        decoder = charset.newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE);
        chars = CharBuffer.allocate((int) Math.ceil(CHUNK * (double) decoder.maxCharsPerByte()));
    }

    /** Reads what is there, keeps as much as there is room for, and says how many bytes it read. */
    int read(long room) throws IOException {
        int ready = Math.min(pipe.available(), bytes.remaining());
        int count = ready == 0 ? 0 : Math.max(0, pipe.read(bytes.array(), bytes.position(), ready));
        bytes.position(bytes.position() + (int) Math.min(count, Math.max(room, 0)));
        decode(false);
        return count;
    }

    /** All the text. Nothing can be read after it. */
    String finish() {
        decode(true);
        return text.toString();
    }

    /**
     * Offers each new line to the reader, and tells whether it took them all.
     *
     * @param isLast whether a line that has no end counts too
     */
    boolean show(Predicate<String> reader, boolean isLast) {
        for (int end = text.indexOf("\n", searched); end >= 0; end = text.indexOf("\n", searched)) {
            boolean carriageReturn = end > lineStart && text.charAt(end - 1) == '\r';
            if (!reader.test(text.substring(lineStart, carriageReturn ? end - 1 : end))) {
                return false;
            }
            lineStart = end + 1;
            searched = lineStart;
        }
        searched = text.length();
        return !isLast || lineStart == text.length() || reader.test(text.substring(lineStart));
    }

    @Override
    public void close() throws IOException {
        pipe.close();
    }

    private void decode(boolean last) {
        decoder.decode(bytes.flip(), chars.clear(), last);
        bytes.compact();
        text.append(chars.array(), 0, chars.position());
    }
}
