<?xml version="1.0" encoding="UTF-8"?>
<!-- Copies four large jars for the archive, without what nothing uses. Myolake needs DuckDB, so only the systems that DuckDB has a library for are kept. -->
<project default="trim">
  <macrodef name="trim">
    <attribute name="group"/>
    <attribute name="artifact"/>
    <attribute name="excludes"/>
    <sequential>
      <local name="file"/>
      <basename property="file" file="${@{group}:@{artifact}:jar}"/>
      <zip destfile="${trimmed}/@{group}.${file}">
        <zipfileset src="${@{group}:@{artifact}:jar}" excludes="@{excludes}"/>
      </zip>
    </sequential>
  </macrodef>

  <target name="trim">
    <delete dir="${trimmed}"/>
    <!-- Services that are not S3 or its logins, and the native runtime, which the SDK does without. -->
    <trim group="org.apache.iceberg" artifact="iceberg-aws-bundle"
          excludes="**/services/iam/** **/services/s3control/** **/services/lakeformation/** **/services/cloudwatch/** software/amazon/awssdk/crt/** linux/** osx/** windows/**"/>
    <trim group="com.ververica" artifact="frocksdbjni" excludes="*-musl.so *-ppc64le.so *-linux32.so *-osx-x86_64.jnilib"/>
    <trim group="com.microsoft.onnxruntime" artifact="onnxruntime" excludes="**/*.dSYM/**"/>
    <trim group="org.xerial" artifact="sqlite-jdbc"
          excludes="**/FreeBSD/** **/Linux-Musl/** **/x86/** **/arm/** **/armv6/** **/armv7/** **/ppc64/** **/riscv64/** **/Mac/x86_64/** **/Windows/aarch64/**"/>
  </target>
</project>
