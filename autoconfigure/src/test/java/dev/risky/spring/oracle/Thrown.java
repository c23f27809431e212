package dev.risky.spring.oracle;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.spring.Causes;
import java.sql.SQLException;

/** The exceptions of a run. Each has a label, by which the two runs are compared. */
public final class Thrown {

    private Thrown() {}

    public static class Unchecked extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Unchecked(String label) {
            super(label, null, false, false);
        }
    }

    public static final class Checked extends Exception {
        private static final long serialVersionUID = 1L;

        Checked(String label) {
            super(label, null, false, false);
        }
    }

    /** A failure of the surroundings, which no rollback rule names. */
    static class Other extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Other(String label) {
            super(label, null, false, false);
        }
    }

    /** A twin's exception that rolls back. */
    public static final class Undone extends Other {
        private static final long serialVersionUID = 1L;

        Undone(String label) {
            super(label);
        }
    }

    /** A twin's exception that commits. */
    public static final class Kept extends Other {
        private static final long serialVersionUID = 1L;

        Kept(String label) {
            super(label);
        }
    }

    static String label(Object failure) {
        if (failure instanceof Oops.Refused refused) {
            return refused.label();
        }
        if (failure instanceof Oops.Caught caught) {
            return label(caught.cause());
        }
        if (failure instanceof Layered.Refused refused) {
            return refused.label();
        }
        if (failure instanceof Layered.Below below) {
            return label(below.error());
        }
        if (failure instanceof Layered.Caught caught) {
            return label(caught.cause());
        }
        if (failure instanceof Failure builtIn) {
            return builtIn.cause().map(Thrown::label).orElse(builtIn.message());
        }
        Throwable thrown = Causes.unwrap((Throwable) failure);
        if (thrown instanceof ErrException carrier) {
            return label(carrier.error());
        }
        if (thrown instanceof Unchecked || thrown instanceof Checked || thrown instanceof Other) {
            return thrown.getMessage();
        }
        return Causes.of(thrown)
                .filter(SQLException.class::isInstance)
                .map(sql -> "SQL state " + ((SQLException) sql).getSQLState())
                .findFirst()
                .orElse(thrown.getClass().getSimpleName());
    }
}
