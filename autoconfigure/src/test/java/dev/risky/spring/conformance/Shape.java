package dev.risky.spring.conformance;

import java.util.ArrayList;
import java.util.List;

/**
 * A return type with a Result in it.
 *
 * @param wrapper the other type, or null if there is none
 */
public record Shape(Form form, Wrapper wrapper) {

    /** Where the Result is. */
    public enum Form {
        BARE,
        VOID,
        AROUND,
        INSIDE,
        /** A suspending function that returns a bare Result. Only Kotlin's compiler can make one. */
        SUSPENDING
    }

    public static Shape of(Form form) {
        return new Shape(form, null);
    }

    public static Shape around(Wrapper wrapper) {
        return new Shape(Form.AROUND, wrapper);
    }

    public static Shape inside(Wrapper wrapper) {
        return new Shape(Form.INSIDE, wrapper);
    }

    static List<Shape> all() {
        List<Shape> shapes = new ArrayList<>(List.of(of(Form.BARE), of(Form.VOID)));
        for (Wrapper wrapper : Wrapper.values()) {
            shapes.add(around(wrapper));
            shapes.add(inside(wrapper));
        }
        shapes.add(of(Form.SUSPENDING));
        return shapes;
    }

    boolean allows(WayOut way) {
        return way != WayOut.FAIL_LATER || form == Form.SUSPENDING || (wrapper != null && wrapper.isAsynchronous());
    }

    /** Returns the type as the manual writes it. */
    @Override
    public String toString() {
        return switch (form) {
            case BARE -> "Result";
            case VOID -> "Result<Void>";
            case AROUND -> "Result<" + wrapper.simpleName() + ">";
            case INSIDE -> wrapper.simpleName() + "<Result>";
            case SUSPENDING -> "suspend";
        };
    }
}
