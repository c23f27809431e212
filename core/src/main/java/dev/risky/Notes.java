package dev.risky;

import java.util.AbstractSequentialList;
import java.util.List;
import java.util.ListIterator;

/** A failure's notes with one more at the end. It shares the earlier ones, so that adding a note copies nothing. */
final class Notes extends AbstractSequentialList<String> {

    private final List<String> earlier;
    private final String last;
    private final int size;

    Notes(List<String> earlier, String last) {
        this.earlier = earlier;
        this.last = last;
        this.size = earlier.size() + 1;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public ListIterator<String> listIterator(int index) {
        String[] all = new String[size];
        List<String> rest = this;
        while (rest instanceof Notes notes) {
            all[notes.size - 1] = notes.last;
            rest = notes.earlier;
        }
        System.arraycopy(rest.toArray(), 0, all, 0, rest.size());
        return List.of(all).listIterator(index);
    }
}
