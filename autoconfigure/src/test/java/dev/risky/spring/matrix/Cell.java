package dev.risky.spring.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One error record, with an {@code itemId} and {@code thePart}. */
record Cell(int number, Part part, Holder holder, Setting setting, boolean byMixIn) {

    enum Part {
        PRIMITIVE("int", "7"),
        TEXT("String", "SSN"),
        DATE("LocalDate", "LocalDate.of(2026, 1, 31)"),
        ENUM("Colour", "Colour.RED"),
        RECORD("Person", "new Person(\"Ann\", SSN)"),
        SEALED("Means", "new Card(\"visa\", SSN)"),
        SEALED_WITH_CODE("Means", "new Coupon(\"card\", SSN)"),
        ERROR("Inner", "new Gone(\"pen\", SSN)"),
        FAILURE("Failure", "Failure.conflict(\"Taken\").withNote(EXCEPTION_TEXT)"),
        EXCEPTION("Exception", "new Exception(EXCEPTION_TEXT)"),
        DEEP_EXCEPTION("Attempt", "new Attempt(1, new Exception(EXCEPTION_TEXT))");

        final String type;
        final String value;

        Part(String type, String value) {
            this.type = type;
            this.value = value;
        }

        boolean isSealed() {
            return this == SEALED || this == SEALED_WITH_CODE || this == ERROR;
        }

        boolean hasSsn() {
            return this == RECORD || isSealed();
        }
    }

    enum Holder {
        BARE("%s", "%2$s"),
        LIST("List<%s>", "new ArrayList<>(List.of(%2$s))"),
        ARRAY("%s[]", "new %s[] {%s}"),
        MAP("Map<String, %s>", "new HashMap<>(Map.of(\"key\", %2$s))");

        final String type;
        final String value;

        Holder(String type, String value) {
            this.type = type;
            this.value = value;
        }
    }

    enum Setting {
        NONE("", ""),
        IGNORED("", "@JsonIgnore"),
        IGNORED_FOR_WRITING("", "@JsonProperty(access = JsonProperty.Access.WRITE_ONLY)"),
        RENAMED("", "@JsonProperty(\"renamed\")"),
        ALIAS("", "@JsonAlias(\"other\")"),
        INCLUSION("", "@JsonInclude(value = JsonInclude.Include.CUSTOM, valueFilter = Never.class)"),
        VIEW("", "@JsonView(Staff.class)"),
        SERIALIZER(
                "",
                "@com.fasterxml.jackson.databind.annotation.JsonSerialize(using = Masked2.class) @tools.jackson.databind.annotation.JsonSerialize(using = Masked3.class)"),
        AS_TEXT("", "@JsonFormat(shape = JsonFormat.Shape.STRING, pattern = \"dd.MM.yyyy\")"),
        UNWRAPPED("", "@JsonUnwrapped(prefix = \"its\")"),
        WITHOUT_SSN("", "@JsonIgnoreProperties(\"ssn\")"),
        ONLY_NAME("", "@JsonIncludeProperties(\"name\")"),
        FILTERED_INSIDE("", "@JsonFilter(\"hide\")"),
        TYPED("", "@JsonTypeInfo(use = JsonTypeInfo.Id.CLASS, property = \"kind\")"),
        /** On the member of a body that holds the Result. */
        IGNORED_BY_ITS_HOLDER("", ""),
        IGNORED_BY_CLASS("@JsonIgnoreProperties(\"thePart\")", ""),
        IGNORED_AS_UNLISTED("@JsonIncludeProperties(\"itemId\")", ""),
        FILTERED("@JsonFilter(\"hide\")", ""),
        NAMING(
                "@com.fasterxml.jackson.databind.annotation.JsonNaming(com.fasterxml.jackson.databind.PropertyNamingStrategies.KebabCaseStrategy.class) @tools.jackson.databind.annotation.JsonNaming(tools.jackson.databind.PropertyNamingStrategies.KebabCaseStrategy.class)",
                "");

        final String onClass;
        final String onComponent;

        Setting(String onClass, String onComponent) {
            this.onClass = onClass;
            this.onComponent = onComponent;
        }

        boolean fits(Part part, Holder holder) {
            return switch (this) {
                case AS_TEXT -> part == Part.PRIMITIVE || part == Part.DATE;
                case UNWRAPPED -> holder == Holder.BARE && (part.hasSsn() || part == Part.DEEP_EXCEPTION);
                case WITHOUT_SSN, ONLY_NAME, FILTERED_INSIDE, TYPED -> part.hasSsn();
                case NONE, IGNORED, VIEW, FILTERED -> true;
                default -> holder == Holder.BARE || holder == Holder.LIST;
            };
        }
    }

    static List<Cell> all() {
        List<Cell> cells = new ArrayList<>();
        for (Part part : Part.values()) {
            for (Holder holder : Holder.values()) {
                for (Setting setting : Stream.of(Setting.values())
                        .filter(one -> one.fits(part, holder))
                        .toList()) {
                    cells.add(new Cell(cells.size(), part, holder, setting, false));
                    if (holder == Holder.BARE && !(setting.onClass + setting.onComponent).isEmpty()) {
                        cells.add(new Cell(cells.size(), part, holder, setting, true));
                    }
                }
            }
        }
        return cells;
    }

    private String partType() {
        return holder.type.formatted(
                part == Part.PRIMITIVE && (holder == Holder.LIST || holder == Holder.MAP) ? "Integer" : part.type);
    }

    /** The record, its like that is a fault, their mix-in, and its holders as a member of a body. */
    String declarations() {
        return """
                @Problem(status = 409, detail = "%2$s") %3$s public record C%1$d(int itemId, %4$s %5$s thePart) {}
                %6$s public interface M%1$d { %7$s %5$s thePart(); }
                public record InResult%1$d(%9$s Result<String, C%1$d> it) {}
                public record InOptional%1$d(%9$s Optional<C%1$d> it) {}
                @Problem(status = 503, detail = "%2$s") %3$s public record F%1$d(int itemId, %4$s %5$s thePart) {}
                public static final F%1$d W%1$d = new F%1$d(3, %8$s);
                public static final C%1$d V%1$d = new C%1$d(3, %8$s);
                """.formatted(
                        number,
                        part == Part.EXCEPTION || (setting == Setting.IGNORED && !byMixIn) ? "" : "It is {thePart}",
                        byMixIn ? "" : setting.onClass,
                        byMixIn ? "" : setting.onComponent,
                        partType(),
                        byMixIn ? setting.onClass : "",
                        byMixIn ? setting.onComponent : "",
                        holder.value.formatted(part.type, part.value),
                        setting == Setting.IGNORED_BY_ITS_HOLDER ? Setting.IGNORED_BY_CLASS.onClass : "");
    }

    String handlers() {
        return """
                @GetMapping("/problem/%1$d") @JsonView(Public.class) public Result<String, C%1$d> problem%1$d() { return Result.err(V%1$d); }
                @GetMapping("/plain/%1$d") @JsonView(Public.class) public C%1$d plain%1$d() { return V%1$d; }
                """.formatted(number);
    }
}
