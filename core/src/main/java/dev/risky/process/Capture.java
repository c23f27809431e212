package dev.risky.process;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Collects one output stream as text, without ever blocking. Bytes that are no text become U+FFFD. */
final class Capture implements Closeable {
    private static final int CHUNK = 64 << 10;

    private final InputStream pipe;
    private final CharsetDecoder decoder;
    private final @Nullable Consumer<? super String> onLine;
    private final ByteBuffer bytes = ByteBuffer.allocate(CHUNK);
    private final CharBuffer chars;
    private final StringBuilder text = new StringBuilder();
    private int lineStart;

    Capture(InputStream pipe, Charset charset, @Nullable Consumer<? super String> onLine) {
        this.pipe = pipe;
        this.onLine = onLine;
        decoder = charset.newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE);
        chars = CharBuffer.allocate((int) Math.ceil(CHUNK * (double) decoder.maxCharsPerByte()));
    }

    /** Reads what is there, keeps as much as there is room for, and says how many bytes it read. */
    int read(long room) throws IOException {
        int ready = Math.min(pipe.available(), bytes.remaining());
        int count = ready == 0 ? 0 : Math.max(0, pipe.read(bytes.array(), bytes.position(), ready));
        bytes.position(bytes.position() + (int) Math.min(count, room));
        decode(false);
        return count;
    }

    /** All the text. It shows a last line that has no line end. */
    String finish() {
        decode(true);
        if (onLine != null && lineStart < text.length()) {
            onLine.accept(text.substring(lineStart));
        }
        return text.toString();
    }

    @Override
    public void close() throws IOException {
        pipe.close();
    }

    private void decode(boolean last) {
        decoder.decode(bytes.flip(), chars.clear(), last);
        bytes.compact();
        int from = text.length();
        text.append(chars.array(), 0, chars.position());
        if (onLine != null) {
            for (int end = text.indexOf("\n", from); end >= 0; end = text.indexOf("\n", end + 1)) {
                boolean carriageReturn = end > lineStart && text.charAt(end - 1) == '\r';
                String line = text.substring(lineStart, carriageReturn ? end - 1 : end);
                lineStart = end + 1;
                onLine.accept(line);
            }
        }
    }
}
