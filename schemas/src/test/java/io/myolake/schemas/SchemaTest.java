package io.myolake.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;

class SchemaTest {
  private static List<Schema> parts(Schema schema) {
    List<Schema> parts = new ArrayList<>(List.of(schema));
    switch (schema.getType()) {
      case RECORD -> schema.getFields().forEach(field -> parts.addAll(parts(field.schema())));
      case ARRAY -> parts.addAll(parts(schema.getElementType()));
      case UNION -> schema.getTypes().forEach(type -> parts.addAll(parts(type)));
      default -> {}
    }
    return parts;
  }

  @Test
  void documentsEveryFieldAndGivesOptionalOnesANullDefault() {
    List<Schema> records =
        parts(FrameCodec.schema()).stream().filter(s -> s.getType() == Schema.Type.RECORD).toList();
    assertThat(records).hasSize(6).allSatisfy(record -> assertThat(record.getDoc()).isNotBlank());
    for (Schema.Field field :
        records.stream().flatMap(record -> record.getFields().stream()).toList()) {
      assertThat(field.doc()).as(field.name()).isNotBlank();
      if (field.schema().isNullable()) {
        assertThat(field.defaultVal()).as(field.name()).isEqualTo(JsonProperties.NULL_VALUE);
      }
    }
  }

  @Test
  void enumsHaveADefaultAndTheOrderOfTheirJavaTypes() throws Exception {
    List<Schema> enums =
        parts(FrameCodec.schema()).stream().filter(s -> s.getType() == Schema.Type.ENUM).toList();
    assertThat(enums).hasSize(3);
    for (Schema schema : enums) {
      Object[] constants =
          Class.forName("io.myolake.schemas." + schema.getName()).getEnumConstants();
      assertThat(schema.getEnumDefault()).isNotNull();
      assertThat(schema.getEnumSymbols())
          .startsWith(
              Arrays.stream(constants)
                  .map(constant -> ((Enum<?>) constant).name())
                  .toArray(String[]::new));
    }
  }

  /** Stored frames name their schema by this number. A change of shape needs a new schema file. */
  @Test
  void versionOneKeepsItsFingerprint() {
    assertThat(SchemaNormalization.parsingFingerprint64(FrameCodec.schema()))
        .isEqualTo(-7370017708707496871L);
  }

  @Test
  void everyStudyHasATopicOfItsOwn() {
    assertThat(Topics.frames("default")).isEqualTo("myolake.frames.default");
    assertThat(Topics.frames("A b_é/.."))
        .isEqualTo("myolake.frames._41_20b_5f_c3_a9_2f_2e_2e")
        .matches(Topics.FRAMES);
    assertThat(new RecordingId("a/b", "c", "s", "r").subjectKey())
        .isNotEqualTo(new RecordingId("a", "b/c", "s", "r").subjectKey());
  }

  @Test
  void namesTheChoicesForAnUnknownModality() {
    assertThat(Modality.of("EMG-Envelope")).isEqualTo(Modality.EMG_ENVELOPE);
    assertThatThrownBy(() -> Modality.of("ecg"))
        .hasMessageStartingWith("Unknown modality \"ecg\": use one of emg, emg-envelope, ");
  }
}
