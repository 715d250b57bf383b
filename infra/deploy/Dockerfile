# Two images, built from the project's root:
#   docker build -f infra/deploy/Dockerfile --target myolake -t myolake .
#   docker build -f infra/deploy/Dockerfile --target flink -t myolake-flink .

FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN infra/deploy/stage /stage

# Stock Flink, with the job's jar outside its class path.
FROM flink:2.1.3-java17 AS flink
COPY --from=build /stage/myolake-job.jar /opt/myolake/myolake-job.jar
USER root
RUN install -d -o flink -g flink /data
USER flink

FROM eclipse-temurin:17-jre AS myolake
COPY --from=build /stage/lib /opt/myolake/lib
COPY --from=build /stage/bin /usr/local/bin
# The user of Flink's image, so that both can write to one volume.
RUN useradd --uid 9999 --create-home myolake && install -d -o myolake -g myolake /data
USER 9999
ENV MYOLAKE_HOME=/data/home MYOLAKE_LIB=/opt/myolake/lib
WORKDIR /data
ENTRYPOINT ["myolake"]
CMD ["up"]
